import { createStore, field } from '@crosstore/core';
import { persistJson } from '@crosstore/core/persist';
import { addCard, editCard, type Card, type Column, type Edit } from './cards';
import { isLoaded } from './connection';

interface Draft {
  id: string;
  text: string;
  /** The card's titles when the typing began. */
  seen: readonly Edit[];
}

/** The title being typed. It is no component's state, since a card that moves gets a new component. */
export const draft = createStore<Draft | null>(null);

/** What is typed into each column's "Add a card". */
export const newTitles = createStore<Record<Column, string>>({ 'To do': '', Doing: '', Done: '' });

// Both outlive a reload. The path tells apart the two devices that one tab shows side by side.
persistJson(draft, { key: `draft:${location.pathname}`, storage: sessionStorage });
persistJson(newTitles, { key: `new-titles:${location.pathname}`, storage: sessionStorage });
// A reload ends the typing, as leaving the field does.
isLoaded.subscribe(saveTitle);

export function typeTitle({ id, title }: Card, text: string): void {
  if (draft.get()?.id !== id) saveTitle();
  draft.set({ id, text, seen: draft.get()?.seen ?? title });
}

export function saveTitle(): void {
  if (!isLoaded.get()) return;
  const typed = draft.get();
  if (typed?.text.trim()) editCard(typed.id, 'title', typed.text.trim(), typed.seen);
  draft.set(null);
}

export function addTypedCard(column: Column): void {
  addCard(column, newTitles.get()[column]);
  field(newTitles, column).set('');
}

export function onTitleKey(event: KeyboardEvent): void {
  if (event.isComposing) return;
  if (event.key === 'Escape') draft.set(null);
  if (event.key !== 'Enter') return;
  event.preventDefault();
  saveTitle();
}
