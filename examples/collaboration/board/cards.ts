import { batch, collection, patch, undoable } from '@crosstore/core';

export const columns = ['To do', 'Doing', 'Done'] as const;
export const teams = ['Build', 'Design', 'Writing'] as const;

export type Column = (typeof columns)[number];
export type Team = (typeof teams)[number];

/**
 * An edit replaces the edits that its author has seen. So two that were made at once both stay in
 * their list, where a plain value would lose one. The first is shown until somebody chooses.
 */
export interface Edit<T = string> {
  id: string;
  value: T;
}

export interface Card {
  id: string;
  title: readonly Edit[];
  column: readonly Edit<Column>[];
  team: readonly Edit<Team>[];
  /** A key for each voter, so that each vote merges, and is undone, by itself. */
  votes: Readonly<Record<string, true>>;
  /** The ids of the edits that whoever removed the card had seen. Any other edit brings it back. */
  removed: Readonly<Record<string, true>>;
}

export type Detail = 'title' | 'column' | 'team';

export function card(id: string, title: string, column: Column, team: Team): Card {
  const first = <T>(value: T): Edit<T>[] => [{ id, value }];
  return {
    id,
    title: first(title),
    column: first(column),
    team: first(team),
    votes: {},
    removed: {},
  };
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

export function shown<T>(edits: readonly Edit<T>[]): T {
  return edits[0]!.value;
}

function editIds({ title, column, team }: Card): string[] {
  return [...title, ...column, ...team].map(({ id }) => id);
}

export function idsIn(all: readonly Card[], column: Column): string[] {
  return all
    .filter(
      (each) => shown(each.column) === column && editIds(each).some((id) => !each.removed[id]),
    )
    .map(({ id }) => id);
}

export function addCard(column: Column, title: string): void {
  if (title.trim()) cards.put(card(crypto.randomUUID(), title.trim(), column, 'Build'));
}

/** Does nothing if whoever added the card has undone that meanwhile. */
function patchCard(id: string, changes: Partial<Card>): void {
  if (cards.item(id).get()) patch(cards.item(id), changes);
}

/** Replaces the edits in `seen`, which are all by default. Any other stays, as an alternative. */
export function editCard<D extends Detail>(
  id: string,
  detail: D,
  value: Card[D][number]['value'],
  seen?: readonly Edit[],
): void {
  const edits: readonly Edit[] = cards.item(id).get()?.[detail] ?? [];
  const unseen = edits.filter((edit) => seen?.every(({ id }) => id !== edit.id));
  patchCard(id, { [detail]: [{ id: crypto.randomUUID(), value }, ...unseen] });
}

export function removeCard(removed: Card): void {
  patchCard(removed.id, { removed: Object.fromEntries(editIds(removed).map((id) => [id, true])) });
}

export function keepCard({ id }: Card): void {
  patchCard(id, { removed: {} });
}

export function toggleVote({ id, votes }: Card, voter: string): void {
  const { [voter]: hasVoted, ...others } = votes;
  patchCard(id, { votes: hasVoted ? others : { ...others, [voter]: true } });
}

/** Moves a card in front of another, or else to the end of the column. */
export function moveCard(id: string, column: Column | undefined, beforeId?: string): void {
  const moved = cards.item(id).get();
  if (!moved || !column || id === beforeId) return;
  const others = cards.get().filter((each) => each !== moved);
  const index = others.findIndex((each) => each.id === beforeId);
  batch(() => {
    cards.set(others.toSpliced(index < 0 ? others.length : index, 0, moved));
    if (column !== shown(moved.column)) editCard(id, 'column', column);
  });
}

export function neighboursOf(column: Column): [Column | undefined, Column | undefined] {
  const index = columns.indexOf(column);
  return [columns[index - 1], columns[index + 1]];
}
