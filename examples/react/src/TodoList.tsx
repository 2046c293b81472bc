import { emptyMessage, visibleIds } from '@crosstore/example-todo-model';
import { Subscribe, useStore } from '@crosstore/react';
import { TodoRow } from './TodoRow';

export function TodoList() {
  const ids = useStore(visibleIds);

  if (!ids.length) {
    return <Subscribe store={emptyMessage}>{(text) => <p className="empty">{text}</p>}</Subscribe>;
  }
  return (
    <ul className="todos">
      {ids.map((id) => (
        <TodoRow key={id} id={id} />
      ))}
    </ul>
  );
}
