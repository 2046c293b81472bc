<script lang="ts">
  import {
    clearDone,
    doneCount,
    filter,
    filters,
    hasSamples,
    toggleSamples,
  } from '@crosstore/example-todo-model';
</script>

<div class="toolbar">
  <div role="radiogroup" aria-label="Show">
    {#each filters as name (name)}
      <label>
        <input type="radio" autocomplete="off" name="filter" value={name} bind:group={$filter} />
        {name}
      </label>
    {/each}
  </div>
  <button aria-disabled={$doneCount === 0} onclick={() => clearDone()}>Clear done</button>
  <button onclick={() => toggleSamples()}>
    {$hasSamples ? 'Remove sample rows' : 'Load 10,000 rows'}
  </button>
</div>
