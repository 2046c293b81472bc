import { createApp } from 'vue';
import '../board/board.css';
import { joinBoard } from '../board/connection';
import App from './App.vue';
import { device } from './device';

joinBoard(device);

createApp(App).mount('#app');
