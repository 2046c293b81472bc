import { manageInput } from '@crosstore/example-todo-model';
import '@crosstore/example-todo-model/style.css';
import { createApp } from 'vue';
import App from './App.vue';

manageInput();
createApp(App).mount('#app');
