<script lang="ts">
  import { emptyMessage, visibleIds } from '@crosstore/example-todo-model';
  import TodoRow from './TodoRow.svelte';
</script>

{#if $visibleIds.length}
  <ul class="todos">
    {#each $visibleIds as id (id)}
      <TodoRow {id} />
    {/each}
  </ul>
{:else}
  <p class="empty">{$emptyMessage}</p>
{/if}
