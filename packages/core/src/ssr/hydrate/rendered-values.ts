// The record of what the server rendered, which adapters show while their framework hydrates.

import { decode } from '../../codec/codec';
import { contractOf } from '../../contracts/entry';
import type { ResourceState } from '../../features/async/slots';
import { decodeChanges, withChanges } from '../path-changes';
import type { Entry } from '../payload';
import { amongRendered, pinRendered, unpinRendered } from '../../runtime/graph/rendered';
import type { GraphNode } from '../../runtime/protocol';
import { writableHandle } from '../../runtime/store/handle';
import { initialValueOf } from '../../runtime/store/views';
import { withCause } from '../../writes/cause';
import { pinContract } from './contracts';

export function isWritableNode(definition: GraphNode): boolean {
  return !definition.compute || !!definition.write;
}

/**
 * Records an entry as what was rendered, or without one the initial value. Call in a transaction,
 * and call the result once that has succeeded: no rollback would take back what it does.
 */
export function recordRendered(
  definition: GraphNode,
  entry: Entry | undefined,
): (() => void) | undefined {
  // Decoded again, so that no edit in place of the live value reaches the record.
  const value = entry && renderedValue(definition, entry);
  const contract = contractOf(definition);
  if (contract) return () => pinContract(contract, entry && { value, provided: entry.provided });
  if (!isWritableNode(definition))
    return () => (entry ? pinRendered(definition, value) : unpinRendered(definition));
  withCause({ silent: true }, () =>
    amongRendered(() => writableHandle(definition).set(entry ? value : initialValueOf(definition))),
  );
  return undefined;
}

function renderedValue(definition: GraphNode, { value, status, partial }: Entry): unknown {
  if (partial) return withChanges(definition, initialValueOf(definition), decodeChanges(value));
  if (!status) return decode(value);
  const error =
    status === 'error' ? new Error('Crosstore: the server could not load this.') : undefined;
  return { status, value: decode(value), error } as ResourceState<unknown>;
}
