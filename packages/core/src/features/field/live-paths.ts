// The fields of a store that have subscribers, as a tree of their keys. There is one for each scope,
// which copies of the library share.

import { accessorOf, childOf } from '../../data/containers';
import type { Path } from '../../data/path';
import { addBranch, findBranch, pruneBranch, type PathTrie } from '../../data/path-trie';
import { same } from '../../data/plain';
import { inheritEdit } from '../../runtime/graph/edits-in-place';
import { wake } from '../../runtime/graph/polled';
import { peek } from '../../runtime/graph/read';
import { runtime } from '../../runtime/graph/runtime';
import { subscribe } from '../../runtime/graph/subscribe';
import type { GraphNode } from '../../runtime/protocol';
import { nodeSlot } from '../../runtime/slots';
import type { Readable } from '../../runtime/store/types';

type LivePath = PathTrie<LivePathFields>;

interface LivePathFields {
  /** The children whose value comes from a getter, and so may follow any of their siblings. */
  derived: Set<LivePath>;
  fields: Map<GraphNode, LiveField>;
}

export interface LiveField {
  handle: Readable<unknown>;
  /** The last in-place edit that may have reached this path. */
  editedAt: number;
}

export const livePaths: WeakMap<GraphNode, LivePath & { stop?: () => void }> =
  /* @__PURE__ */ nodeSlot('live-paths@1');

/** A value that only a getter could tell. Waking runs no user code, so it counts as changed. */
const UNKNOWN = /* @__PURE__ */ Symbol();

/** The live fields at a path, by their node. */
export function fieldsAt(host: GraphNode, keys: Path): Map<GraphNode, LiveField> | undefined {
  return findBranch(livePaths.get(host), keys)?.fields;
}

/** Lists a field until the returned function is called. A plain store's writes then wake it. */
export function addField(
  host: GraphNode,
  keys: Path,
  node: GraphNode,
  handle: Readable<unknown>,
): () => void {
  const isFirst = !livePaths.has(host);
  if (isFirst) livePaths.set(host, {});
  const top = livePaths.get(host)!;
  let value = host.compute ? undefined : peek(host);
  const branch = addBranch<LivePathFields>(top, keys, (step) => (value = follow(step, value)));
  (branch.fields ??= new Map()).set(node, { handle, editedAt: host.editedAt });

  if (isFirst && !host.compute) {
    host.onChange = wakerOf(host, top);
    // Last, because the store's `start` may write.
    if (host.start) top.stop = subscribe(host, () => {});
  }

  return () => {
    branch.fields!.delete(node);
    pruneBranch(branch, (unused) => {
      if (!unused.fields?.size) unused.parent!.derived?.delete(unused);
      return !unused.fields?.size;
    });
    if (top.fields?.size || top.children?.size) return;
    livePaths.delete(host);
    if (!host.compute) host.onChange = undefined;
    top.stop?.();
  };
}

/** For the `compute` of a field: takes on the in-place edits that may have reached its path. */
export function inheritEditsAt(host: GraphNode, keys: Path, node: GraphNode): void {
  const { editedAt } = host;
  if (editedAt) inheritEdit(node, fieldsAt(host, keys)?.get(node)?.editedAt ?? editedAt);
}

function wakerOf(host: GraphNode, top: LivePath): (previous: unknown) => void {
  let lastEdit = host.editedAt;
  return (previous) => {
    const value = peek(host);
    const editedAt = host.editedAt === lastEdit ? 0 : host.editedAt;
    lastEdit = host.editedAt;
    const { path, inPlace } = runtime.cause ?? {};
    // An interceptor may have altered the write, and a rollback runs under another write's cause.
    const isPathKnown =
      path &&
      same(path.to, value) &&
      (editedAt ? inPlace && same(previous, value) : same(path.from, previous));
    visit(top, previous, value, isPathKnown ? path.keys : [], 0, editedAt);
  };
}

/** Wakes what changed at and below `branch`. Down to the end of `keys`, nothing beside them did. */
function visit(
  branch: LivePath,
  from: unknown,
  to: unknown,
  keys: Path,
  depth: number,
  editedAt: number,
): void {
  if (!editedAt && to !== UNKNOWN && same(from, to)) return;
  branch.fields?.forEach((field, node) => {
    if (editedAt) field.editedAt = editedAt;
    wake(node);
  });
  const { children } = branch;
  if (!children) return;

  const key = keys[depth];
  // A setter may write any sibling, and so does an array's length.
  const isNarrow = depth < keys.length && key !== 'length' && dataAt(to, key) !== UNKNOWN;
  const candidates = isNarrow
    ? [key, otherSpelling(key), 'length']
        .map((candidate) => children.get(candidate))
        .concat([...(branch.derived ?? [])])
    : children.values();
  for (const child of candidates) {
    if (!child) continue;
    const rest = isNarrow && same(child.key, key) ? keys : [];
    visit(child, dataAt(from, child.key), follow(child, to), rest, depth + 1, editedAt);
  }
}

/** To an object or an array, `1` and `'1'` are one key. */
function otherSpelling(key: unknown): unknown {
  return typeof key === 'number' ? String(key) : typeof key === 'string' ? Number(key) : UNKNOWN;
}

/** The branch's value within `parentValue`. Notes whether a getter gives it. */
function follow(branch: LivePath, parentValue: unknown): unknown {
  const value = dataAt(parentValue, branch.key);
  if (value === UNKNOWN) (branch.parent!.derived ??= new Set()).add(branch);
  else branch.parent!.derived?.delete(branch);
  return value;
}

function dataAt(parent: unknown, key: unknown): unknown {
  return parent === UNKNOWN || accessorOf(parent, key) ? UNKNOWN : childOf(parent, key);
}
