import { align } from '../data/align';
import { isObject } from '../data/plain';
import { areAlike, isEntries, isItems, type Items, type Node } from './nodes';

/**
 * For each item of `after`, its index in `before`, or `undefined` if it is new or has moved. Items
 * are known by identity, `id` or content. With `byPosition`, a run of objects replaced by as
 * many others counts as edited, which is what `items.map(...)` means.
 */
export function matchItems(
  before: Items,
  after: Items,
  byPosition: boolean,
): (number | undefined)[] {
  const oldLabels = labelsOf(before, new Set(after));
  const newLabels = labelsOf(after, new Set(before));
  const stillThere = new Set(newLabels);
  const thereBefore = new Set(oldLabels);
  const isEdit = (from: number, to: number): boolean =>
    areAlike(before[from], after[to]) &&
    !stillThere.has(oldLabels[from]) &&
    !thereBefore.has(newLabels[to]) &&
    idOf(before[from]!) === idOf(after[to]!);

  const origins: (number | undefined)[] = [];
  let next = 0;
  for (const { from, removed, to, inserted } of align(oldLabels, newLabels)) {
    while (origins.length < to) origins.push(next++);
    for (let step = 0; step < inserted; step++) {
      const isPaired = byPosition && removed === inserted && isEdit(from + step, to + step);
      origins.push(isPaired ? from + step : undefined);
    }
    next = from + removed;
  }
  while (origins.length < after.length) origins.push(next++);
  return origins;
}

/** An item that both lists hold is its own label, which spares reading it. */
function labelsOf(items: Items, others: Set<Node>): unknown[] {
  return items.map((item) => (isObject(item) && others.has(item) ? item : labelOf(item)));
}

/** The same text for two items with one `id`, or without one and with equal content. */
export function labelOf(item: Node): string {
  return idOf(item) ?? textOf(item);
}

function idOf(item: Node): string | undefined {
  const id = isEntries(item) ? item.get('id') : undefined;
  return id === undefined ? undefined : `#${textOf(id)}`;
}

function textOf(node: Node): string {
  if (isItems(node)) return `[${node.map(textOf).join()}]`;
  if (!isEntries(node)) return typeof node === 'number' ? String(node) : JSON.stringify(node);
  const entries = Array.from(node, ([name, child]) => `${JSON.stringify(name)}:${textOf(child)}`);
  return `{${entries.sort().join()}}`;
}
