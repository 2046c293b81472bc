import { useStore } from '@crosstore/react';
import { memo } from 'react';
import {
  cards,
  editCard,
  moveCard,
  neighboursOf,
  removeCard,
  shown,
  teams,
  toggleVote,
  type Team,
} from '../board/cards';
import { clashesOf } from '../board/clashes';
import { draft, onTitleKey, typeTitle } from '../board/draft';
import { startDrag } from '../board/drag';
import { voter } from './device';

export const BoardCard = memo(function BoardCard({ id }: { id: string }) {
  const card = useStore(cards.item(id));
  const typed = useStore(draft, (each) => (each?.id === id ? each.text : undefined));
  if (!card) return null;
  const [left, right] = neighboursOf(shown(card.column));
  const title = shown(card.title);
  const team = shown(card.team);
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
        className={team}
        aria-label="Team"
        value={team}
        onChange={(event) => editCard(id, 'team', event.target.value as Team)}
      >
        {teams.map((each) => (
          <option key={each}>{each}</option>
        ))}
      </select>
      <button className="remove" aria-label="Remove" onClick={() => removeCard(card)}>
        ×
      </button>
      <textarea
        aria-label="Title"
        value={typed ?? title}
        onChange={(event) => typeTitle(card, event.target.value)}
        onKeyDown={(event) => onTitleKey(event.nativeEvent)}
      />
      {clashesOf(card).map(({ question, answers }) => (
        <div key={question} className="clash" role="alert">
          {question}
          {answers.map(({ label, choose }) => (
            <button key={label} onClick={choose}>
              {label}
            </button>
          ))}
        </div>
      ))}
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
