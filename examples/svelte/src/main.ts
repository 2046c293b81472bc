import { manageInput } from '@crosstore/example-todo-model';
import '@crosstore/example-todo-model/style.css';
import { mount } from 'svelte';
import App from './App.svelte';

manageInput();
mount(App, { target: document.getElementById('app')! });
