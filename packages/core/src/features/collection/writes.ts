import { copyIfPlain, same } from '../../data/plain';
import { refuseEndlessLoop } from '../../runtime/graph/commit';
import { batch } from '../../runtime/graph/flush';
import { guard } from '../../runtime/graph/guard';
import { peek } from '../../runtime/graph/read';
import { runtime, untrack } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/protocol';
import { writableHandle } from '../../runtime/store/handle';
import { needsWholeValue, notifyWatchers } from '../../writes/pipeline';
import { pipelines, unwrappers } from '../../writes/slots';
import { writeThrough } from '../../writes/write-paths';
import { holds } from './entry';
import type { Keying } from './keying';
import type { Table } from './table';

/** What the writes and the views of one collection need of it. */
export interface Context<T, K> {
  definition: GraphNode<readonly T[]>;
  /** `[definition]`, made once for all the views. */
  parents: readonly GraphNode[];
  keying: Keying<T, K>;
  /** The table of the current scope. */
  table(): Table<T, K>;
  /** The definition's `write`, until a feature wraps that. */
  plainWrite: unknown;
}

/** Adds, replaces or, given `undefined`, removes one item. */
export function writeItem<T, K>(context: Context<T, K>, key: K, item: T | undefined): void {
  const table = context.table();
  guard?.checkWrite(context.definition);
  const previous = table.entries.get(key)?.item;
  changeItem(context, table, key, item);
  table.node.onWrite?.([key], previous, item);
}

function changeItem<T, K>(
  context: Context<T, K>,
  table: Table<T, K>,
  key: K,
  item: T | undefined,
): void {
  const { definition } = context;
  const entry = table.entries.get(key);
  // Most collections have no hook, and their writes need look nothing up.
  const isHooked = definition.write !== context.plainWrite;
  const toData = isHooked ? unwrappers.get(definition) : undefined;
  const pipeline = isHooked ? pipelines.get(definition) : undefined;
  if (toData) item = toData(item, entry?.item);
  const isHeld = holds(entry, item);
  if (!isHeld && same(entry?.item, item)) return;
  const isEdit = isHeld || !!runtime.cause?.inPlace;
  if (pipeline && needsWholeValue(definition)) {
    const passed = isHeld ? copyIfPlain(item) : item;
    return batch(() => {
      writeThroughStages(definition, table, key, passed, isEdit);
      if (entry && entry.item === passed) entry.given = item;
    });
  }
  if (pipeline && item !== undefined && !runtime.cause?.silent) {
    for (const stage of pipeline.stages) untrack(() => stage.checkItem!(item, isEdit));
  }
  refuseEndlessLoop(table.node);
  const beforeChange =
    pipeline &&
    ((keepsOrder: boolean): void =>
      notifyWatchers(
        pipeline,
        table.node,
        keepsOrder ? { key, value: item, inPlace: isEdit } : undefined,
      ));
  batch(() => table.write(key, entry, item, isEdit, beforeChange));
}

/** Interceptors see every write as a whole value. */
function writeThroughStages<T, K>(
  definition: GraphNode<readonly T[]>,
  table: Table<T, K>,
  key: K,
  item: T | undefined,
  inPlace: boolean,
): void {
  const from = peek(table.node);
  const to = [...from];
  const entry = table.entries.get(key);
  const index = entry?.item === undefined ? from.length : entry.index;
  if (item === undefined) to.splice(index, 1);
  else to[index] = item;
  const keys = item === undefined ? [] : [index];
  writeThrough(writableHandle(definition), { keys, from, to }, inPlace);
}

export function writeArray<T, K>(
  table: Table<T, K>,
  keying: Keying<T, K>,
  items: readonly T[],
): void {
  refuseEndlessLoop(table.node);
  batch(() => {
    const isHeld = items === peek(table.node) || (!!items && items === table.given);
    let keyed;
    try {
      keyed = keying.index(items);
    } catch (error) {
      // The array that readers hold has the refused items in it.
      if (isHeld) table.itemsChanged();
      throw error;
    }
    const isEdited = editedAmong(items, isHeld);
    table.replace(keyed, isEdited);
    if (!isEdited) table.items.read(items);
    // `reset` may write the initial array twice, and means no edit by it.
    if (isHeld || items !== table.node.initial) table.given = items;
  });
}

/** Picks the items that an in-place edit may have reached, if the write is one. */
function editedAmong<T>(items: readonly T[], isHeld: boolean): ((item: T) => boolean) | undefined {
  const { inPlace, path } = runtime.cause ?? {};
  if (!isHeld && !inPlace) return undefined;
  if (isHeld || path?.to !== items || !path.keys.length) return () => true;
  const edited = items[path.keys[0] as number];
  return (item) => item === edited;
}
