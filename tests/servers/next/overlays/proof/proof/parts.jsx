'use client';

import { patch } from '@crosstore/core';
import { useStore } from '@crosstore/react';
import { form, notes } from './stores';

function edit() {
  patch(form, { draft: 'typed' });
  notes.put({ id: 'browser' });
}

export function Parts() {
  const { name, draft } = useStore(form);
  return (
    <button id="parts" onClick={edit}>
      {[name, draft, useStore(notes.keys)].join(' | ')}
    </button>
  );
}
