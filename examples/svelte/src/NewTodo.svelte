<script lang="ts">
  import { addTodo } from '@crosstore/example-todo-model';

  let text = $state('');

  function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    addTodo(text);
    text = '';
  }
</script>

<form class="new-todo" {onsubmit}>
  <input
    bind:value={text}
    aria-label="New todo"
    autocomplete="off"
    placeholder="What needs doing?"
  />
  <button>Add</button>
</form>
