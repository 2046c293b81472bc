import { useStore } from '@crosstore/react';
import type { CSSProperties } from 'react';
import { history } from '../board/cards';
import { devices, online, status, statusTexts } from '../board/connection';

export function Toolbar() {
  const here = useStore(devices);
  const isOnline = useStore(online);
  const state = useStore(status);
  const canUndo = useStore(history.canUndo);
  const canRedo = useStore(history.canRedo);

  return (
    <>
      <header>
        <h1>Launch board</h1>
        <ul className="people" aria-label="On this board">
          {here.map(({ id, name, hue }) => (
            <li key={id} title={name} style={{ '--hue': hue } as CSSProperties}>
              {name[0]}
            </li>
          ))}
        </ul>
        <button aria-disabled={!canUndo} onClick={history.undo}>
          Undo
        </button>
        <button aria-disabled={!canRedo} onClick={history.redo}>
          Redo
        </button>
        <label className="switch">
          <input
            type="checkbox"
            role="switch"
            checked={isOnline}
            onChange={(event) => online.set(event.target.checked)}
          />
          Online
        </label>
      </header>
      <p className={`status ${state}`} role="status">
        {statusTexts[state]}
      </p>
    </>
  );
}
