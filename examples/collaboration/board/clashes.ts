import { editCard, keepCard, removeCard, type Card, type Detail } from './cards';

export interface Clash {
  question: string;
  answers: { label: string; choose(): void }[];
}

/** What to ask about a card on the board, after edits that did not know of each other. */
export function clashesOf(card: Card): Clash[] {
  return [
    removalClash(card),
    editClash(card, 'title', 'Renamed on two devices. Keep:'),
    editClash(card, 'column', 'Moved on two devices. Keep it in:'),
    editClash(card, 'team', 'Given to two teams. Keep:'),
  ].filter((clash) => clash !== undefined);
}

function editClash(card: Card, detail: Detail, question: string): Clash | undefined {
  const values = new Set(card[detail].map(({ value }) => value));
  if (values.size < 2) return undefined;
  const answer = (label: string) => ({ label, choose: () => editCard(card.id, detail, label) });
  return { question, answers: [...values].map(answer) };
}

function removalClash(card: Card): Clash | undefined {
  if (!Object.keys(card.removed).length) return undefined;
  return {
    question: 'Removed on one device, and edited on another.',
    answers: [
      { label: 'Keep the card', choose: () => keepCard(card) },
      { label: 'Remove the card', choose: () => removeCard(card) },
    ],
  };
}
