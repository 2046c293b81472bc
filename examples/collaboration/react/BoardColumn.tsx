import { field } from '@crosstore/core';
import { useStore, useStoreState } from '@crosstore/react';
import { cards, idsIn, type Column } from '../board/cards';
import { addTypedCard, newTitles } from '../board/draft';
import { allowDrop, drop } from '../board/drag';
import { BoardCard } from './BoardCard';

export function BoardColumn({ column }: { column: Column }) {
  const ids = useStore(cards, (all) => idsIn(all, column));
  const [title, setTitle] = useStoreState(field(newTitles, column));

  return (
    <section
      className="column"
      aria-label={column}
      tabIndex={-1}
      onDragOver={allowDrop}
      onDrop={(event) => drop(event, column)}
    >
      <h2>
        {column} <span>{ids.length}</span>
      </h2>
      <ul>
        {ids.map((id) => (
          <BoardCard key={id} id={id} />
        ))}
      </ul>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          addTypedCard(column);
        }}
      >
        <input
          aria-label="Add a card"
          placeholder="+ Add a card"
          value={title}
          onChange={(event) => setTitle(event.target.value)}
        />
      </form>
    </section>
  );
}
