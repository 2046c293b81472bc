// Places each store in a column to the right of all its sources, and level with them where there is room.

import { shorten } from '../model/preview';
import type { Store } from '../model/stores';

export interface Box {
  label: string;
  x: number;
  y: number;
  width: number;
}

export const BOX_HEIGHT = 24;
const ROW_HEIGHT = 34;
const COLUMN_GAP = 36;
const CHARACTER_WIDTH = 6.7;

export function layOut(stores: Store[]): Map<Store, Box> {
  const columns: Store[][] = [];
  const depths = new Map<Store, number>();
  const place = (store: Store): number => {
    if (depths.has(store)) return depths.get(store)!;
    // Idle stores keep their last sources, which can make a cycle.
    depths.set(store, -1);
    const depth = Math.max(-1, ...[...store.sources].map(place)) + 1;
    depths.set(store, depth);
    (columns[depth] ??= []).push(store);
    return depth;
  };
  // Starting from the readers puts the sources of each side by side, and unconnected stores last.
  stores.filter(({ sources }) => sources.size).forEach(place);
  stores.forEach(place);

  const boxes = new Map<Store, Box>();
  const levelOf = ({ sources }: Store): number =>
    [...sources].reduce((sum, source) => sum + (boxes.get(source)?.y ?? 0) / sources.size, 0);
  const labelOf = ({ name }: Store): string => shorten(name, 26);
  let x = 0;
  for (const column of columns) {
    const width = Math.max(...column.map((store) => labelOf(store).length)) * CHARACTER_WIDTH + 18;
    let y = -ROW_HEIGHT;
    for (const store of column.sort((a, b) => levelOf(a) - levelOf(b))) {
      y = Math.max(y + ROW_HEIGHT, levelOf(store));
      boxes.set(store, { label: labelOf(store), x, y, width });
    }
    x += width + COLUMN_GAP;
  }
  return boxes;
}
