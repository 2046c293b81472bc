import {
  draftOf,
  removeTodo,
  renameTodo,
  todos,
  toggleTodo,
  type Draft,
} from '@crosstore/example-todo-model';
import { useStore } from '@crosstore/react';
import { memo, useRef, useState } from 'react';
import { flushSync } from 'react-dom';

export const TodoRow = memo(function TodoRow({ id }: { id: string }) {
  const todo = useStore(todos.item(id));
  /** The text being edited, or null. */
  const [draft, setDraft] = useState<Draft | null>(null);
  const editButton = useRef<HTMLButtonElement>(null);
  if (!todo) return null;

  function save() {
    if (draft !== null) renameTodo(id, draft);
    setDraft(null);
  }

  function returnToRow() {
    flushSync(() => setDraft(null));
    editButton.current?.focus();
  }

  return (
    <li className="todo">
      <input
        type="checkbox"
        autoComplete="off"
        aria-label={todo.text}
        checked={todo.done}
        onChange={() => toggleTodo(id)}
      />
      {draft === null ? (
        <button
          ref={editButton}
          className="text"
          aria-label={`Edit ${todo.text}`}
          onClick={() => setDraft(draftOf(todo.text))}
        >
          {todo.text}
        </button>
      ) : (
        <form
          data-text={draft.text}
          onSubmit={(event) => {
            event.preventDefault();
            save();
            returnToRow();
          }}
        >
          <input
            autoFocus
            className="text"
            aria-label="Todo text"
            autoComplete="off"
            value={draft.text}
            onChange={(event) => setDraft({ ...draft, text: event.target.value })}
            onKeyDown={(event) => event.key === 'Escape' && returnToRow()}
            onBlur={save}
          />
        </form>
      )}
      <button className="remove" aria-label={`Remove ${todo.text}`} onClick={() => removeTodo(id)}>
        ×
      </button>
    </li>
  );
});
