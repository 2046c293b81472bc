import { addTodo } from '@crosstore/example-todo-model';
import { createSignal } from 'solid-js';

export function NewTodo() {
  const [text, setText] = createSignal('');

  function submit(event: SubmitEvent) {
    event.preventDefault();
    addTodo(text());
    setText('');
  }

  return (
    <form class="new-todo" onSubmit={submit}>
      <input
        aria-label="New todo"
        autocomplete="off"
        placeholder="What needs doing?"
        value={text()}
        onInput={(event) => setText(event.target.value)}
      />
      <button>Add</button>
    </form>
  );
}
