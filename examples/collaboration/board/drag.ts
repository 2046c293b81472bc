import { moveCard, type Column } from './cards';

const TYPE = 'application/x-card';

/** What React's events and the browser's have in common. */
interface DragEventLike {
  dataTransfer: DataTransfer | null;
  currentTarget: EventTarget | null;
  clientY: number;
  preventDefault(): void;
}

export function startDrag(event: DragEventLike, id: string): void {
  event.dataTransfer?.setData(TYPE, id);
}

export function allowDrop(event: DragEventLike): void {
  if (event.dataTransfer?.types.includes(TYPE)) event.preventDefault();
}

/** Puts the card in front of the column's first card whose middle is below the pointer. */
export function drop(event: DragEventLike, column: Column): void {
  const id = event.dataTransfer?.getData(TYPE);
  if (!id) return;
  event.preventDefault();
  const below = [...(event.currentTarget as Element).querySelectorAll('.card')].find((card) => {
    const { top, height } = card.getBoundingClientRect();
    return top + height / 2 > event.clientY;
  });
  moveCard(id, column, below?.id);
}
