// What a request has written or loaded. Writing the value that a store already has counts: an action
// that sets a count to its initial 0 must reach a page that shows 3.

import { decode } from '../../codec/codec';
import { contractOf, type ContractEntry } from '../../contracts/entry';
import { deepEqual } from '../../data/deep-equal';
import { diff } from '../../data/diff';
import { ABSENT, findIn, within, type Path } from '../../data/path';
import { outermost } from '../../data/path-trie';
import { same } from '../../data/plain';
import { resourceOf, type LoadState } from '../../features/async/slots';
import { wasWritten } from '../../runtime/graph/commit';
import { read } from '../../runtime/graph/read';
import { resolve } from '../../runtime/graph/runtime';
import { upstreamOf } from '../../runtime/graph/upstream';
import type { GraphNode } from '../../runtime/protocol';
import { findNode } from '../../runtime/store/handle';
import { rootsOf, seedCopies, untouchedValueOf } from '../../runtime/store/views';
import { partsOf, toKeyedForm } from '../../writes/parts';
import { mappingsOf } from '../../writes/path-mappings';
import { decodeChanges, withChanges, type PathChange } from '../path-changes';
import type { Entry } from '../payload';
import { requestWrites } from './request-writes';

/** The paths of a store that the current scope has written, or whether all of it is to be sent. */
export function changesOf(definition: GraphNode): PathChange[] | boolean {
  const mappings = mappingsOf(definition);
  const hasPaths = (node: GraphNode): boolean => !node.compute || !!node.keyOf;
  const isTracked = requestWrites().has(resolve(definition));
  if (!isTracked || !mappings.every(({ holder }) => hasPaths(holder)))
    return hasChanged(definition);

  const paths = mappings.flatMap(({ holder, path, at }) =>
    writtenPaths(holder).flatMap((written) => within(path, written).map((to) => [...at, ...to])),
  );
  if (paths.some((path) => !path.length)) return true;

  const [parts, initial] = [partsOf(definition), untouchedValueOf(definition)];
  const current = toKeyedForm(read(resolve(definition)), parts);
  const changesAt = (paths: Path[]): PathChange[] =>
    outermost(paths).map((path) => {
      const value = findIn(current, path);
      return value === ABSENT ? [path] : [path, value];
    });
  // An interceptor, a lens or a deep view changes paths that nobody named.
  const expected = toKeyedForm(withChanges(definition, initial, changesAt(paths)), parts);
  const changes = changesAt([...paths, ...diff(expected, current).map(({ path }) => path)]);
  return changes.some(([path]) => !path.length) || (changes.length > 0 && changes);
}

/** The paths at which a store's two entries differ. There is no list if they differ as a whole. */
export function changesSince(
  definition: GraphNode,
  earlier: Entry,
  entry: Entry,
): PathChange[] | undefined {
  if (earlier.value === entry.value && earlier.status === entry.status) return [];
  if (entry.status || entry.provided !== undefined) return undefined;
  const keyedValueOf = ({ value, partial }: Entry): unknown =>
    toKeyedForm(
      partial
        ? withChanges(definition, untouchedValueOf(definition), decodeChanges(value))
        : decode(value),
      partsOf(definition),
    );
  const changes = diff(keyedValueOf(earlier), keyedValueOf(entry)).map(
    ({ path, after }): PathChange => (after === ABSENT ? [path] : [path, after]),
  );
  return changes.some(([path]) => !path.length) ? undefined : changes;
}

function writtenPaths(definition: GraphNode): Path[] {
  return requestWrites().get(resolve(definition))?.paths ?? [];
}

function hasChanged(definition: GraphNode): boolean {
  if (writtenPaths(definition).length) return true;
  const contract = contractOf(definition);
  if (contract) return hasContractChanged(contract);
  return rootsOf(definition).some((root) => {
    const node = resolve(root);
    const value = read(node);
    if (resourceOf(root)) return ['ready', 'error'].includes((value as LoadState['state']).status);
    if (root.keyOf) return wasAssigned(node) || !deepEqual(value, node.initial);
    return [node, ...upstreamOf(node)].some(hasInputChanged);
  });
}

function hasContractChanged({ provider, hydrated }: ContractEntry): boolean {
  const holder = provider ? findNode(provider.store) : hydrated;
  return !holder || hasChanged(holder);
}

function hasInputChanged(input: GraphNode): boolean {
  const definition = requestWrites().get(input)?.definition ?? input;
  if (definition.parents || definition.keyOf) return hasChanged(definition);
  // Any other node that computes without sources has an input that the graph cannot see.
  return input.compute ? !input.sources : wasAssigned(input) || !same(input.value, input.initial);
}

function wasAssigned(node: GraphNode): boolean {
  return !!requestWrites().get(node)?.paths.length || seedCopies().has(node) || wasWritten(node);
}
