import { draftOf, removeTodo, renameTodo, todos, toggleTodo } from '@crosstore/example-todo-model';
import { useDeepStore } from '@crosstore/solid';
import { createSignal, Show } from 'solid-js';

export function TodoRow(props: { id: string }) {
  // `For` makes a row for each id, so this one's never changes.
  const todo = useDeepStore(todos.item(props.id));
  const [isEditing, setEditing] = createSignal(false);
  const [draft, setDraft] = createSignal(draftOf(''));
  let editButton!: HTMLButtonElement;
  let editor!: HTMLInputElement;

  function edit() {
    setDraft(draftOf(todo.text ?? ''));
    setEditing(true);
    editor.focus();
  }

  function save() {
    // Removing the input blurs it, also after Escape.
    if (isEditing()) renameTodo(props.id, draft());
    setEditing(false);
  }

  function returnToRow() {
    setEditing(false);
    editButton.focus();
  }

  function submit(event: SubmitEvent) {
    event.preventDefault();
    save();
    returnToRow();
  }

  return (
    <li class="todo">
      <input
        type="checkbox"
        autocomplete="off"
        aria-label={todo.text}
        checked={todo.done}
        onChange={() => toggleTodo(props.id)}
      />
      <Show
        when={isEditing()}
        fallback={
          <button
            ref={(element) => (editButton = element)}
            class="text"
            aria-label={`Edit ${todo.text}`}
            onClick={edit}
          >
            {todo.text}
          </button>
        }
      >
        <form data-text={draft().text} onSubmit={submit}>
          <input
            ref={(element) => (editor = element)}
            class="text"
            aria-label="Todo text"
            autocomplete="off"
            value={draft().text}
            onInput={(event) => setDraft({ ...draft(), text: event.target.value })}
            onKeyDown={(event) => event.key === 'Escape' && returnToRow()}
            onBlur={save}
          />
        </form>
      </Show>
      <button
        class="remove"
        aria-label={`Remove ${todo.text}`}
        onClick={() => removeTodo(props.id)}
      >
        ×
      </button>
    </li>
  );
}
