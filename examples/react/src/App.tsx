import { progress } from '@crosstore/example-todo-model';
import { Subscribe } from '@crosstore/react';
import { NewTodo } from './NewTodo';
import { TodoList } from './TodoList';
import { Toolbar } from './Toolbar';

export function App() {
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
    </>
  );
}
