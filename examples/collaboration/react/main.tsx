import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import '../board/board.css';
import { joinBoard } from '../board/connection';
import { manageInput } from '../board/input';
import { App } from './App';
import { device } from './device';

void joinBoard(device);
manageInput();

createRoot(document.getElementById('app')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
