'use client';

import { note } from '@/lib/stores';
import { useStoreState } from '@crosstore/react';

export function GiftNote() {
  const [text, setText] = useStoreState(note);
  return (
    <label>
      Gift note <span className="muted">(kept in this browser)</span>
      <input value={text} onChange={(event) => setText(event.target.value)} />
    </label>
  );
}
