import { createApp } from 'vue';
import '../board/board.css';
import { joinBoard } from '../board/connection';
import { manageInput } from '../board/input';
import App from './App.vue';
import { device } from './device';

void joinBoard(device);
manageInput();

createApp(App).mount('#app');
