import { progress, storageWarning } from '@crosstore/example-todo-model';
import { Subscribe, useStore } from '@crosstore/react';
import { NewTodo } from './NewTodo';
import { TodoList } from './TodoList';
import { Toolbar } from './Toolbar';

export function App() {
  const warning = useStore(storageWarning);

  return (
    <>
      <header>
        <h1>Todos</h1>
        <span className="badge">React</span>
        <Subscribe store={progress}>{(text) => <p role="status">{text}</p>}</Subscribe>
      </header>
      <NewTodo />
      <Toolbar />
      <TodoList />
      <p className="warning" role="alert">
        {warning}
      </p>
    </>
  );
}
