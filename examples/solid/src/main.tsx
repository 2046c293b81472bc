import '@crosstore/example-todo-model/style.css';
import { render } from 'solid-js/web';
import { App } from './App';

render(() => <App />, document.getElementById('app')!);
