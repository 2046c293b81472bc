<script lang="ts">
  import {
    draftOf,
    removeTodo,
    renameTodo,
    todos,
    type Draft,
  } from '@crosstore/example-todo-model';
  import { useStore } from '@crosstore/svelte';
  import { tick } from 'svelte';

  const { id }: { id: string } = $props();

  // Through the adapter, `bind:checked` below is an immutable update of this one item.
  const todo = $derived(useStore(todos.item(id)));
  /** The text being edited, or null. */
  let draft = $state<Draft | null>(null);
  let editButton = $state<HTMLButtonElement>();

  function save() {
    if (draft === null) return;
    renameTodo(id, draft);
    draft = null;
  }

  async function returnToRow() {
    draft = null;
    await tick();
    editButton?.focus();
  }

  function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    save();
    returnToRow();
  }
</script>

{#if $todo}
  <li class="todo">
    <input type="checkbox" autocomplete="off" aria-label={$todo.text} bind:checked={$todo.done} />
    {#if draft === null}
      <button
        bind:this={editButton}
        class="text"
        aria-label="Edit {$todo.text}"
        onclick={() => (draft = draftOf($todo.text))}
      >
        {$todo.text}
      </button>
    {:else}
      <form data-text={draft.text} {onsubmit}>
        <input
          bind:value={draft.text}
          class="text"
          aria-label="Todo text"
          autocomplete="off"
          onkeydown={(event) => event.key === 'Escape' && returnToRow()}
          onblur={save}
          {@attach (input) => input.focus()}
        />
      </form>
    {/if}
    <button class="remove" aria-label="Remove {$todo.text}" onclick={() => removeTodo(id)}>
      ×
    </button>
  </li>
{/if}
