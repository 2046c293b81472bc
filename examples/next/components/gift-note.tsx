'use client';

import { note } from '@/lib/stores';
import { useStoreState } from '@crosstore/react';

/** React fires no `onChange` for what was typed before hydration. */
function keepEarlyText(input: HTMLInputElement | null) {
  if (input && input.value !== input.defaultValue) note.set(input.value);
}

export function GiftNote() {
  const [text, setText] = useStoreState(note);
  return (
    <label>
      Gift note <span className="muted">(kept in this browser)</span>
      <input
        ref={keepEarlyText}
        autoComplete="off"
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
    </label>
  );
}
