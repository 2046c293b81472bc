import { useStore } from '@crosstore/react';
import { memo } from 'react';
import {
  cards,
  clashingTitles,
  editCard,
  moveCard,
  neighboursOf,
  renameCard,
  teams,
  toggleVote,
  type Team,
} from '../board/cards';
import { draft, onTitleKey, typeTitle } from '../board/draft';
import { startDrag } from '../board/drag';
import { voter } from './device';

export const BoardCard = memo(function BoardCard({ id }: { id: string }) {
  const card = useStore(cards.item(id));
  const typed = useStore(draft, (each) => (each?.id === id ? each.text : undefined));
  if (!card) return null;
  const [left, right] = neighboursOf(card.column);
  const title = card.titles[0]!.text;
  const choices = clashingTitles(card);
  const votes = Object.keys(card.votes).length;

  return (
    <li
      id={id}
      className="card"
      aria-label={title}
      tabIndex={-1}
      draggable
      onDragStart={(event) => startDrag(event, id)}
    >
      <select
        className={card.team}
        aria-label="Team"
        value={card.team}
        onChange={(event) => editCard(id, { team: event.target.value as Team })}
      >
        {teams.map((team) => (
          <option key={team}>{team}</option>
        ))}
      </select>
      <button
        className="remove"
        aria-label="Remove"
        onClick={() => editCard(id, { isRemoved: true })}
      >
        ×
      </button>
      <textarea
        aria-label="Title"
        value={typed ?? title}
        onChange={(event) => typeTitle(card, event.target.value)}
        onKeyDown={(event) => onTitleKey(event.nativeEvent)}
      />
      {choices.length > 0 && (
        <div className="clash" role="alert">
          Renamed on two devices. Keep:
          {choices.map((text) => (
            <button key={text} onClick={() => renameCard(id, text, card.titles)}>
              {text}
            </button>
          ))}
        </div>
      )}
      <button
        className="vote"
        aria-label={`Vote (${votes})`}
        aria-pressed={voter in card.votes}
        onClick={() => toggleVote(card, voter)}
      >
        ▲ {votes}
      </button>
      <div>
        <button aria-label="Move left" aria-disabled={!left} onClick={() => moveCard(id, left)}>
          ←
        </button>
        <button aria-label="Move right" aria-disabled={!right} onClick={() => moveCard(id, right)}>
          →
        </button>
      </div>
    </li>
  );
});
