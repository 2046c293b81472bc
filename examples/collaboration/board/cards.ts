import { collection, patch, undoable } from '@crosstore/core';

export const columns = ['To do', 'Doing', 'Done'] as const;
export const teams = ['Build', 'Design', 'Writing'] as const;

export type Column = (typeof columns)[number];
export type Team = (typeof teams)[number];

export interface Card {
  id: string;
  title: string;
  column: Column;
  team: Team;
  /** Who voted. Two votes at once both count in a Set, where a number would lose one. */
  votes: ReadonlySet<string>;
}

function card(id: string, title: string, column: Column, team: Team): Card {
  return { id, title, column, team, votes: new Set() };
}

// The ids are fixed, so that devices which start offline edit the same cards.
export const cards = collection<Card, string>(
  [
    card('notes', 'Write the release notes', 'To do', 'Writing'),
    card('empty', 'Draw the empty states', 'To do', 'Design'),
    card('import', 'Import from CSV', 'To do', 'Build'),
    card('billing', 'Test yearly billing', 'Doing', 'Build'),
    card('pricing', 'Shorten the pricing page', 'Doing', 'Writing'),
    card('icon', 'Choose the app icon', 'Done', 'Design'),
  ],
  { key: ({ id }) => id, name: 'cards' },
);

/** Takes back this device's edits, and never somebody else's. */
export const history = undoable(cards, { limit: 100 });

export function idsIn(all: readonly Card[], column: Column): string[] {
  return all.filter((each) => each.column === column).map(({ id }) => id);
}

export function addCard(column: Column, title: string): void {
  if (title.trim()) cards.put(card(crypto.randomUUID(), title.trim(), column, 'Build'));
}

/** Does nothing if somebody has removed the card meanwhile. */
export function editCard(id: string, changes: Partial<Card>): void {
  if (cards.item(id).get()) patch(cards.item(id), changes);
}

export function renameCard(id: string, title: string): void {
  if (title.trim()) editCard(id, { title: title.trim() });
}

export function toggleVote({ id, votes }: Card, voter: string): void {
  const next = new Set(votes);
  if (!next.delete(voter)) next.add(voter);
  editCard(id, { votes: next });
}

/** Moves a card in front of another, or else to the end of the column. */
export function moveCard(id: string, column: Column, beforeId?: string): void {
  const moved = cards.item(id).get();
  if (!moved || id === beforeId) return;
  const others = cards.get().filter((each) => each !== moved);
  const index = others.findIndex((each) => each.id === beforeId);
  cards.set(others.toSpliced(index < 0 ? others.length : index, 0, { ...moved, column }));
}

export function neighboursOf(column: Column): [Column | undefined, Column | undefined] {
  const index = columns.indexOf(column);
  return [columns[index - 1], columns[index + 1]];
}
