import { useStore } from '@crosstore/react';
import { columns } from '../board/cards';
import { isLoaded } from '../board/connection';
import { BoardColumn } from './BoardColumn';
import { Toolbar } from './Toolbar';

export function App() {
  const hasBoard = useStore(isLoaded);

  return (
    <>
      <Toolbar />
      {hasBoard && (
        <main>
          {columns.map((column) => (
            <BoardColumn key={column} column={column} />
          ))}
        </main>
      )}
    </>
  );
}
