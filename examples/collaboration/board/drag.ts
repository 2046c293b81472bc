import { moveCard, type Column } from './cards';

const TYPE = 'application/x-card';

/** What React's events and the browser's have in common. */
interface DragEventLike {
  dataTransfer: DataTransfer | null;
  preventDefault(): void;
  stopPropagation(): void;
}

export function startDrag(event: DragEventLike, id: string): void {
  event.dataTransfer?.setData(TYPE, id);
}

export function allowDrop(event: DragEventLike): void {
  if (event.dataTransfer?.types.includes(TYPE)) event.preventDefault();
}

export function drop(event: DragEventLike, column: Column, beforeId?: string): void {
  const id = event.dataTransfer?.getData(TYPE);
  if (!id) return;
  event.preventDefault();
  event.stopPropagation();
  moveCard(id, column, beforeId);
}
