import { useStoreState } from '@crosstore/react';
import { note } from '../stores';

export function GiftNote() {
  const [text, setText] = useStoreState(note);
  return (
    <label>
      Gift note <span className="muted">(kept in this browser)</span>
      <input value={text} onChange={(event) => setText(event.target.value)} />
    </label>
  );
}
