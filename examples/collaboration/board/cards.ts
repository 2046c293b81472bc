import { collection, patch, undoable } from '@crosstore/core';

export const columns = ['To do', 'Doing', 'Done'] as const;
export const teams = ['Build', 'Design', 'Writing'] as const;

export type Column = (typeof columns)[number];
export type Team = (typeof teams)[number];

export interface Title {
  id: string;
  text: string;
}

export interface Card {
  id: string;
  /** The first is shown. Two renames at once both stay in a list, where a string would lose one. */
  titles: readonly Title[];
  column: Column;
  team: Team;
  /** A key for each voter, so that each vote merges, and is undone, by itself. */
  votes: Readonly<Record<string, true>>;
  /** A removed card is only hidden. Edits made meanwhile are there if the removal is undone. */
  isRemoved: boolean;
}

function card(id: string, text: string, column: Column, team: Team): Card {
  return { id, titles: [{ id, text }], column, team, votes: {}, isRemoved: false };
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
  return all.filter((each) => each.column === column && !each.isRemoved).map(({ id }) => id);
}

export function addCard(column: Column, title: string): void {
  if (title.trim()) cards.put(card(crypto.randomUUID(), title.trim(), column, 'Build'));
}

/** Does nothing if whoever added the card has undone that meanwhile. */
export function editCard(id: string, changes: Partial<Card>): void {
  if (cards.item(id).get()) patch(cards.item(id), changes);
}

/** Replaces the titles that the user has seen. One that came later stays, as an alternative. */
export function renameCard(id: string, text: string, seen: readonly Title[]): void {
  const titles = cards.item(id).get()?.titles ?? [];
  const unseen = titles.filter((title) => !seen.some(({ id }) => id === title.id));
  editCard(id, { titles: [{ id: crypto.randomUUID(), text }, ...unseen] });
}

/** The texts to choose from after renames that clashed, or none. */
export function clashingTitles({ titles }: Card): string[] {
  const texts = new Set(titles.map(({ text }) => text));
  return texts.size > 1 ? [...texts] : [];
}

export function toggleVote({ id, votes }: Card, voter: string): void {
  const { [voter]: hasVoted, ...others } = votes;
  editCard(id, { votes: hasVoted ? others : { ...others, [voter]: true } });
}

/** Moves a card in front of another, or else to the end of the column. */
export function moveCard(id: string, column: Column | undefined, beforeId?: string): void {
  const moved = cards.item(id).get();
  if (!moved || !column || id === beforeId) return;
  const others = cards.get().filter((each) => each !== moved);
  const index = others.findIndex((each) => each.id === beforeId);
  cards.set(others.toSpliced(index < 0 ? others.length : index, 0, { ...moved, column }));
}

export function neighboursOf(column: Column): [Column | undefined, Column | undefined] {
  const index = columns.indexOf(column);
  return [columns[index - 1], columns[index + 1]];
}
