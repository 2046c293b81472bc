import { isObject } from '../../data/plain';
import type { Node } from './nodes';

/** Pairs the store's objects with their nodes, so that each side keeps what did not change. */
export class Twins {
  private readonly nodes = new WeakMap<object, Node>();
  private readonly values = new WeakMap<object, unknown>();

  pair(value: unknown, node: Node): void {
    if (!isObject(node)) return;
    this.values.set(node, value);
    if (Object(value) === value) this.nodes.set(value as object, node);
  }

  /** The node of an object when it was last looked at. */
  nodeOf(value: unknown): Node | undefined {
    return this.nodes.get(value as object);
  }

  /** The object that a node was made from, or into. It may have been edited in place since. */
  valueOf(node: Node | undefined): unknown {
    return this.values.get(node as object);
  }
}
