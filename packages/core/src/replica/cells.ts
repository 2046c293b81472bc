// A tree of last-writer-wins cells. An entry stands for its whole value, and a deeper write goes
// into a cell below it, so loading builds no tree. The value depends only on which entries have been
// joined: not on their order, nor on how often each came.

import {
  childOf,
  dataKeysOf,
  hasChild,
  putChild,
  removeChild,
  shallowCopy,
} from '../data/containers';
import { areKeyed, diff } from '../data/diff';
import { kindOf } from '../data/kind';
import { isKeyed } from '../data/overlay';
import { ABSENT, findIn, type Path } from '../data/path';
import { same } from '../data/plain';
import { onRollback } from '../runtime/graph/journal';
import { byStamp, hashKey, isHashed, type Entry } from './entries';
import { hasSeen, isWritten, rankOf, type Stamp } from './stamps';

export interface Cell {
  entries: readonly Entry[];
  children: Map<unknown, Cell>;
  hasHashedKeys?: boolean;
  /** Its ancestors' entries from before it was emptied. */
  ignored?: Entry[] | undefined;
}

/** A cell, with the entries that count there, its ancestors' too, and what each has at its path. */
interface Place {
  cell: Cell | undefined;
  /** The highest stamp is first. */
  layers: Layer[];
  /** Kept by `visibleAt`. */
  visible?: Layer[];
}

interface Layer {
  entry: Entry;
  value: unknown;
}

/** An ancestor's entry lacks this key, which is no reason to remove it. */
const SILENT = /* @__PURE__ */ Symbol();

export function createCell(): Cell {
  return { entries: [], children: new Map() };
}

/** Adds an entry, and drops what it replaces. False if it is known already, or has been replaced. */
export function join(root: Cell, entry: Entry): boolean {
  const { path } = entry;
  const { cell: known, layers } = placeAt(root, path);
  const isRepeated = known?.entries.some(({ stamp }) => stamp === entry.stamp);
  if (isRepeated || !counting([...layers, { entry }]).some((layer) => layer.entry === entry)) {
    return false;
  }
  const cell = path.reduce<Cell>(openChild, root);
  setEntries(cell, withoutRedundant([...cell.entries, entry]));
  if (cell.children.size || cell.entries.length > 1) prune(placeAt(root, path));
  return cell.entries.includes(entry);
}

/** The value at a path, or `ABSENT`. It shares all that it can with the entries, so do not change it. */
export function valueAt(root: Cell, path: Path): unknown {
  return valueOf(placeAt(root, path), new Set());
}

/** The entry that decides what kind of value a path has. */
export function entryAt(root: Cell, path: Path): Entry | undefined {
  return visibleAt(placeAt(root, path))[0]?.entry;
}

export function hasKeysAt(root: Cell, path: Path): boolean {
  return isKeyed(visibleAt(placeAt(root, path))[0]?.value);
}

/** The entries that count above, at and below a path. */
export function entriesAt(root: Cell, path: Path): Entry[] {
  const entries = new Set<Entry>();
  const visit = (place: Place): void => {
    for (const { entry } of place.layers) entries.add(entry);
    for (const key of place.cell?.children.keys() ?? []) visit(enter(place, key));
  };
  visit(placeAt(root, path));
  return [...entries];
}

/** The writes into an object that came before the object did, and show only now. */
export function waitingBelow(root: Cell, { path, stamp, value }: Entry): Entry[] {
  if (!isWritten(stamp) || !isKeyed(value) || !cellAt(root, path)?.children.size) return [];
  return entriesAt(root, path).filter((entry) => entry.path.length > path.length);
}

/** Forgets all that the tree has at a path. No join can do this, so peers must not be listening. */
export function empty(root: Cell, path: Path): void {
  const cell = path.reduce<Cell>(openChild, root);
  const earlier = { ignored: undefined, ...cell };
  onRollback(() => Object.assign(cell, earlier));
  Object.assign(cell, createCell(), { ignored: [] });
  cell.ignored = entriesAt(root, path);
}

/** Whether anything was written at or below a path, other than as part of an ancestor. */
export function hasCell(root: Cell, path: Path): boolean {
  return !!cellAt(root, path);
}

function cellAt(root: Cell, path: Path): Cell | undefined {
  return path.reduce<Cell | undefined>((cell, key) => cell?.children.get(key), root);
}

function placeAt(root: Cell, path: Path): Place {
  return path.reduce<Place>(enter, placeOf(root, [], root.entries));
}

function enter(parent: Place, key: unknown): Place {
  const children = parent.cell?.children;
  const cell = children?.get(key);
  const visible = visibleAt(parent);
  const inherited: Layer[] = [];
  for (const layer of parent.layers) {
    if (cell?.ignored?.includes(layer.entry)) continue;
    const hasKey = visible.includes(layer) && isKeyed(layer.value) && hasChild(layer.value, key);
    inherited.push({ entry: layer.entry, value: hasKey ? childOf(layer.value, key) : SILENT });
  }
  const hashed = parent.cell?.hasHashedKeys && !isHashed(key) && children!.get(hashKey(key));
  const own = cell?.entries ?? [];
  const place = placeOf(cell, inherited, hashed ? [...own, ...hashed.entries] : own);
  // A write into a value that has no keys, or is gone, waits unseen: its parent may be on its way.
  if (!isKeyed(visible[0]?.value)) for (const layer of place.layers) layer.value = SILENT;
  return place;
}

/** All of `above` count, unless one of `own` has replaced them. */
function placeOf(cell: Cell | undefined, above: Layer[], own: readonly Entry[]): Place {
  if (!own.length) return { cell, layers: above };
  const layers = counting([...own.map((entry) => ({ entry, value: entry.value })), ...above]);
  if (layers.length > 1) layers.sort((a, b) => byStamp(b.entry, a.entry));
  return { cell, layers };
}

/** Those that no other has replaced. A snapshot covers its writes also where a later one hides it. */
function counting<T extends { entry: Entry }>(layers: T[]): T[] {
  if (layers.length < 2) return layers;
  let snapshots = layers.filter(({ entry }) => entry.covers);
  let uncovered = layers;
  if (snapshots.length) {
    const startFloor = floorOf(layers.filter(({ entry }) => !isWritten(entry.stamp)));
    snapshots = snapshots.filter(({ entry }) => entry.stamp >= startFloor);
    uncovered = layers.filter(
      ({ entry }) => !snapshots.some((snapshot) => hasSeen(snapshot.entry.covers!, entry.stamp)),
    );
  }
  const floor = floorOf(uncovered);
  return uncovered.filter((layer) => layer.entry.stamp >= floor || snapshots.includes(layer));
}

function floorOf(layers: { entry: Entry }[]): Stamp {
  let floor = '';
  for (const { entry } of layers) {
    const own = entry.replaces ? entry.stamp : rankOf(entry.stamp);
    if (own > floor) floor = own;
  }
  return floor;
}

/** The layer that wins, and those right below it that merge with it by key. */
function visibleAt(place: Place): Layer[] {
  if (place.visible) return place.visible;
  const { layers } = place;
  const floor = floorOf(layers);
  const present = layers.filter(({ entry, value }) => value !== SILENT && entry.stamp >= floor);
  if (present.length < 2) return (place.visible = present);
  const kind = isKeyed(present[0]!.value) && kindOf(present[0]!.value);
  const end = present.findIndex(({ value }, index) => index && kindOf(value) !== kind);
  return (place.visible = end < 0 ? present : present.slice(0, end));
}

function valueOf(place: Place, ancestors: Set<unknown>): unknown {
  const values = visibleAt(place).map(({ value }) => value);
  if (!values.length) return ABSENT;
  const [top, ...others] = values;
  if (!isKeyed(top) || ancestors.has(top)) return top;

  const children = place.cell?.children ?? new Map();
  const written = [...children.keys()];
  const removed = written.some(isHashed)
    ? dataKeysOf(top).filter((key) => children.has(hashKey(key)))
    : [];
  const merged = others.filter((other) => other !== top && areKeyed(top, other)) as object[];
  let result = top;
  if (merged.length) ancestors.add(top);
  for (const key of new Set([...merged.flatMap(dataKeysOf), ...written, ...removed])) {
    const child = valueOf(enter(place, key), ancestors);
    if (same(child, findIn(top, [key]))) continue;
    if (result === top) result = shallowCopy(top);
    if (child === ABSENT) removeChild(result, key);
    else putChild(result, key, child);
  }
  ancestors.delete(top);
  return result;
}

/** Each page brings a starting value. One that adds no key to a better one is not kept. */
function withoutRedundant(entries: Entry[]): Entry[] {
  const addsNothingTo = (entry: Entry, better: Entry): boolean =>
    better.stamp > entry.stamp &&
    rankOf(better.stamp) === rankOf(entry.stamp) &&
    diff(better.value, entry.value).every(({ before }) => before !== ABSENT);
  return entries.filter(
    (entry) => isWritten(entry.stamp) || !entries.some((better) => addsNothingTo(entry, better)),
  );
}

/** Drops the entries that no longer count. */
function prune(place: Place): void {
  const { cell, layers } = place;
  const kept = cell!.entries.filter((entry) => layers.some((layer) => layer.entry === entry));
  if (kept.length < cell!.entries.length) setEntries(cell!, kept);
  for (const [key, child] of cell!.children) {
    prune(enter(place, key));
    if (child.entries.length || child.children.size || child.ignored) continue;
    cell!.children.delete(key);
    onRollback(() => cell!.children.set(key, child));
  }
}

function openChild(parent: Cell, key: unknown): Cell {
  const { children } = parent;
  if (isHashed(key)) parent.hasHashedKeys = true;
  if (!children.has(key)) children.set(key, createCell());
  return children.get(key)!;
}

function setEntries(cell: Cell, entries: readonly Entry[]): void {
  const earlier = cell.entries;
  onRollback(() => (cell.entries = earlier));
  cell.entries = entries;
}
