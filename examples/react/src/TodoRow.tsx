import { removeTodo, renameTodo, todos, toggleTodo } from '@crosstore/example-todo-model';
import { useStore } from '@crosstore/react';
import { memo, useRef, useState } from 'react';
import { flushSync } from 'react-dom';

export const TodoRow = memo(function TodoRow({ id }: { id: string }) {
  const todo = useStore(todos.item(id));
  /** The text being edited, or null. */
  const [draft, setDraft] = useState<string | null>(null);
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
        aria-label={todo.text}
        checked={todo.done}
        onChange={() => toggleTodo(id)}
      />
      {draft === null ? (
        <button
          ref={editButton}
          className="text"
          aria-label={`Edit ${todo.text}`}
          onClick={() => setDraft(todo.text)}
        >
          {todo.text}
        </button>
      ) : (
        <form
          data-text={draft}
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
            value={draft}
            onChange={(event) => setDraft(event.target.value)}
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
