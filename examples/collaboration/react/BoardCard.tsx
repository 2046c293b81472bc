import { useStore } from '@crosstore/react';
import { memo, useState, type KeyboardEvent } from 'react';
import {
  cards,
  editCard,
  moveCard,
  neighboursOf,
  renameCard,
  teams,
  toggleVote,
  type Team,
} from '../board/cards';
import { drop, startDrag } from '../board/drag';
import { device } from './device';

export const BoardCard = memo(function BoardCard({ id }: { id: string }) {
  const card = useStore(cards.item(id));
  /** The title being typed, which a remote edit must not replace, or null. */
  const [draft, setDraft] = useState<string | null>(null);
  if (!card) return null;
  const [left, right] = neighboursOf(card.column);

  function save() {
    if (draft !== null) renameCard(id, draft);
    setDraft(null);
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === 'Escape') setDraft(null);
    if (event.key !== 'Enter' || event.nativeEvent.isComposing) return;
    event.preventDefault();
    save();
  }

  return (
    <li
      className="card"
      aria-label={card.title}
      draggable
      onDragStart={(event) => startDrag(event, id)}
      onDrop={(event) => drop(event, card.column, id)}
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
      <button className="remove" aria-label="Remove" onClick={() => cards.remove(id)}>
        ×
      </button>
      <textarea
        aria-label="Title"
        value={draft ?? card.title}
        onChange={(event) => setDraft(event.target.value)}
        onKeyDown={onKeyDown}
        onBlur={save}
      />
      <button
        className="vote"
        aria-label={`Vote (${card.votes.size})`}
        aria-pressed={card.votes.has(device.name)}
        onClick={() => toggleVote(card, device.name)}
      >
        ▲ {card.votes.size}
      </button>
      <div>
        <button aria-label="Move left" disabled={!left} onClick={() => moveCard(id, left!)}>
          ←
        </button>
        <button aria-label="Move right" disabled={!right} onClick={() => moveCard(id, right!)}>
          →
        </button>
      </div>
    </li>
  );
});
