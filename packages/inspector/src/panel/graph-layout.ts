// Places each store in a column to the right of all its sources, and level with them where there is
// room. An arrow that skips a column gets a lane there, so that it never runs behind a box.

import type { Store } from '../model/stores';

/** A box, or a lane, which has no label. `y` is its middle. */
export interface Place {
  label?: string;
  inputs: Place[];
  x: number;
  y: number;
  width: number;
}

export const BOX_HEIGHT = 24;
const ROW_GAP = 10;
const COLUMN_GAP = 28;
const CHARACTER_WIDTH = 6.7;

/** For each store, its place in its own column and then its lane in each that its arrows skip. */
export type Routes = Map<Store, { column: number; places: Place[] }>;

export function layOut(stores: Store[]): Routes {
  const routes: Routes = new Map();
  let top = 0;
  for (const group of connectedGroups(stores)) top = position(columnsOf(group, routes), top);
  return routes;
}

/** Largest first. Each gets columns of its own, which are no wider than its names need. */
function connectedGroups(stores: Store[]): Store[][] {
  const groups = new Map(stores.map((store) => [store, [store]]));
  for (const store of stores) {
    for (const source of store.sources) {
      const [kept, merged] = [groups.get(store)!, groups.get(source)!];
      if (kept === merged) continue;
      kept.push(...merged);
      for (const member of merged) groups.set(member, kept);
    }
  }
  return [...new Set(groups.values())].sort((a, b) => b.length - a.length);
}

function columnsOf(stores: Store[], routes: Routes): Place[][] {
  const columns: Place[][] = [];
  const addPlace = (column: number, inputs: Place[], label?: string): Place => {
    const place = { label, inputs, x: 0, y: 0, width: 0 };
    (columns[column] ??= []).push(place);
    return place;
  };
  const reach = (store: Store, last: number): Place => {
    const { column, places } = routes.get(store)!;
    while (column + places.length <= last) {
      places.push(addPlace(column + places.length, [places.at(-1)!]));
    }
    return places[last - column]!;
  };

  const visited = new Set<Store>();
  const visit = (store: Store): void => {
    if (visited.has(store)) return;
    visited.add(store);
    store.sources.forEach(visit);
    // Idle stores keep their last sources, which can make a cycle. Its closing link is left out.
    const sources = [...store.sources].filter((source) => routes.has(source));
    const last = Math.max(-1, ...sources.map((source) => routes.get(source)!.column));
    const inputs = sources.map((source) => reach(source, last));
    const box = addPlace(last + 1, inputs, store.name);
    routes.set(store, { column: last + 1, places: [box] });
  };
  // Starting from the readers puts the sources of each side by side.
  stores.filter(({ sources }) => sources.size).forEach(visit);
  stores.forEach(visit);
  return columns;
}

/** Returns where the next group may start. */
function position(columns: Place[][], start: number): number {
  const levelOf = ({ inputs }: Place): number =>
    inputs.reduce((sum, { y }) => sum + y / inputs.length, 0);
  let [x, end] = [0, start];
  for (const column of columns) {
    const width = Math.max(...column.map(({ label = '' }) => label.length)) * CHARACTER_WIDTH + 18;
    let top = start;
    for (const place of column.sort((a, b) => levelOf(a) - levelOf(b))) {
      const half = place.label === undefined ? 0 : BOX_HEIGHT / 2;
      Object.assign(place, { x, width, y: Math.max(top + half, levelOf(place)) });
      top = place.y + half + ROW_GAP;
    }
    x += width + COLUMN_GAP;
    end = Math.max(end, top);
  }
  return end;
}
