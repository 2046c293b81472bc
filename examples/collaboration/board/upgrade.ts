import { collection } from '@crosstore/core';
import { bindYjs } from '@crosstore/core/yjs';
import type { Doc } from 'yjs';
import { card, cards, history, type Card, type Column, type Team } from './cards';

const OLD_NAME = 'cards@2';

interface OldCard extends Pick<Card, 'id' | 'votes'> {
  titles: { id: string; text: string }[];
  column: Column;
  team: Team;
  isRemoved: boolean;
}

/** Converts a board of the previous shape. Call it once in step with the server, which may have done so. */
export function upgrade(doc: Doc): void {
  if (!doc.getMap(OLD_NAME).size) return;
  const old = collection<OldCard, string>([], { key: ({ id }) => id });
  const unbind = bindYjs(old, doc, OLD_NAME);
  unbind();
  cards.set(
    old
      .get()
      .filter(({ isRemoved }) => !isRemoved)
      .map(({ id, titles, column, team, votes }) => ({
        ...card(id, '', column, team),
        title: titles.map(({ id, text }) => ({ id, value: text })),
        votes,
      })),
  );
  history.clear();
  doc.getMap(OLD_NAME).clear();
}
