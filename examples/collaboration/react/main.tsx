import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import '../board/board.css';
import { columns } from '../board/cards';
import { joinBoard } from '../board/connection';
import { BoardColumn } from './BoardColumn';
import { device } from './device';
import { Toolbar } from './Toolbar';

joinBoard(device);

createRoot(document.getElementById('app')!).render(
  <StrictMode>
    <Toolbar />
    <main>
      {columns.map((column) => (
        <BoardColumn key={column} column={column} />
      ))}
    </main>
  </StrictMode>,
);
