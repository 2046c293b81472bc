import { createStore } from '@crosstore/core';
import { renameCard, type Card, type Title } from './cards';

interface Draft {
  id: string;
  text: string;
  /** The card's titles when the typing began. */
  seen: readonly Title[];
}

/** The title being typed. It is no component's state, since a card that moves gets a new component. */
export const draft = createStore<Draft | null>(null);

export function typeTitle({ id, titles }: Card, text: string): void {
  if (draft.get()?.id !== id) saveTitle();
  draft.set({ id, text, seen: draft.get()?.seen ?? titles });
}

export function saveTitle(): void {
  const typed = draft.get();
  if (typed?.text.trim()) renameCard(typed.id, typed.text.trim(), typed.seen);
  draft.set(null);
}

export function onTitleKey(event: KeyboardEvent): void {
  if (event.isComposing) return;
  if (event.key === 'Escape') draft.set(null);
  if (event.key !== 'Enter') return;
  event.preventDefault();
  saveTitle();
}
