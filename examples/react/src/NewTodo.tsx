import { addTodo } from '@crosstore/example-todo-model';
import { useState, type SyntheticEvent } from 'react';

export function NewTodo() {
  const [text, setText] = useState('');

  function submit(event: SyntheticEvent) {
    event.preventDefault();
    addTodo(text);
    setText('');
  }

  return (
    <form className="new-todo" onSubmit={submit}>
      <input
        aria-label="New todo"
        autoComplete="off"
        placeholder="What needs doing?"
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
      <button>Add</button>
    </form>
  );
}
