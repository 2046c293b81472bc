import { progress, storageWarning } from '@crosstore/example-todo-model';
import { useStore } from '@crosstore/solid';
import { NewTodo } from './NewTodo';
import { TodoList } from './TodoList';
import { Toolbar } from './Toolbar';

export function App() {
  const status = useStore(progress);
  const warning = useStore(storageWarning);

  return (
    <>
      <header>
        <h1>Todos</h1>
        <span class="badge">Solid</span>
        <p role="status">{status()}</p>
      </header>
      <NewTodo />
      <Toolbar />
      <TodoList />
      <p class="warning" role="alert">
        {warning()}
      </p>
    </>
  );
}
