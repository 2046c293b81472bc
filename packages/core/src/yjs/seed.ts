// Two devices that each create a Y.Map under one key lose one of them, with all edits to it. So a
// starting value is written by a made-up client, whose id follows from the content: devices that
// start from the same value make the very same update, and Yjs takes it once.

import * as Y from 'yjs';
import { toText, type Node } from './nodes';
import { SharedTypes } from './shared-types';

export const FORMAT = 1;

export interface Seed {
  /** The key of the tree in the map of its name. */
  key: string;
  update: Uint8Array;
}

/** Each `attempt` gives another seed for the same value. */
export function seedOf(name: string, value: Node, attempt: number): Seed {
  // The id comes from the update itself, so no release can give one id to two different updates.
  const client = hash(updateBy(attempt, name, value));
  return { key: String(client), update: updateBy(client, name, value) };
}

function updateBy(client: number, name: string, value: Node): Uint8Array {
  const doc = new Y.Doc();
  doc.clientID = client;
  doc.transact(() => {
    const tree = doc.getMap(name).set(String(client), new Y.Map<unknown>());
    tree.set('format', FORMAT);
    new SharedTypes().put(tree, 'value', value);
    // Read back, so that it has only what was written.
    tree.set('base', toText(new SharedTypes().read(tree.get('value'))));
  });
  return Y.encodeStateAsUpdate(doc);
}

/** FNV-1a, in the 32 bits of a Yjs client id. */
function hash(bytes: Uint8Array): number {
  return bytes.reduce((sum, byte) => Math.imul(sum ^ byte, 0x01000193), 0x811c9dc5) >>> 0;
}
