import { manageInput } from '@crosstore/example-todo-model';
import '@crosstore/example-todo-model/style.css';
import { render } from 'solid-js/web';
import { App } from './App';

manageInput();
render(() => <App />, document.getElementById('app')!);
