import { decode, encode } from '../../codec/codec';
import { afterBatch } from '../../runtime/graph/after-batch';
import { onRollback } from '../../runtime/graph/journal';
import { read } from '../../runtime/graph/read';
import { resolve } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/protocol';
import { computed } from '../../runtime/store/computed';
import { findNode } from '../../runtime/store/handle';
import type { Readable } from '../../runtime/store/types';
import { addWatcher } from '../../writes/pipeline';
import { itemAccess, type ItemWrite } from '../../writes/slots';
import type { Caller, Provider } from '../entry';
import { failure, type RemoteOptions } from './channel';
import type { Change, Served } from './messages';
import { applyPatches, patchesBetween, type Patch } from './patches';

interface Listener {
  options: RemoteOptions;
  send(change: Change): void;
  report(error: Error): void;
}

interface Source {
  provider: Provider | undefined;
  /** The definition of the owner's collection, if the contract reads exactly that. */
  collection: GraphNode | undefined;
}

const publishers = /* @__PURE__ */ new WeakMap<GraphNode, Publisher>();

/**
 * Turns a contract's values in one scope into numbered changes, once for all that serve it. It compares
 * values, since a computed store has no writes to record. Of a collection it compares the written items.
 */
export class Publisher {
  revision = 0;
  private readonly listeners = new Set<Listener>();
  /** A new object whenever the whole value has to be compared. */
  private readonly source: Readable<Source>;
  private lastSource: Source | undefined;
  /** The keys written since the last change. Absent after any write but an edit or an append. */
  private written: Set<unknown> | undefined;
  /** What clients hold: a private copy, which no edit in place can reach. */
  private sent: Served = {};
  /** What `sent` is a copy of. It shares branches with the next value, which makes comparing quick. */
  private last: { served: Served; provider: Provider | undefined; editedAt: number } | undefined;
  private encoded: string | undefined;
  private problem: Error | undefined;
  private unsubscribe: (() => void) | undefined;
  private unwatch: (() => void) | undefined;

  static of(definition: GraphNode, caller: Caller): Publisher {
    return publishers.get(resolve(definition)) ?? new Publisher(resolve(definition), caller);
  }

  private constructor(
    private readonly node: GraphNode,
    private readonly caller: Caller,
  ) {
    publishers.set(node, this);
    this.source = computed(() => {
      const provider = read(resolve(caller.entry.node));
      const store = provider && findNode(provider.itemStore() ?? provider.store);
      const collection =
        store?.write && itemAccess.has(store) && !caller.options.schema ? store : undefined;
      try {
        // To read a collection would build its array on each edit.
        if (!collection) read(node);
      } catch {
        // `publish` reports it.
      }
      return { provider, collection };
    });
  }

  /** Call outside any transaction. Returns the function that stops. */
  listen(listener: Listener): () => void {
    this.listeners.add(listener);
    this.unsubscribe ??= this.source.subscribe(() => this.publish());
    return () => {
      if (!this.listeners.delete(listener) || this.listeners.size) return;
      publishers.delete(this.node);
      this.unsubscribe!();
      this.unwatch?.();
    };
  }

  /** The whole of the current revision, encoded. */
  whole(): string {
    return (this.encoded ??= encode(this.sent));
  }

  /** Sends what has changed now. Returns the reason, if clients cannot have the current value. */
  publish(): Error | undefined {
    const source = this.listeners.size && this.source.get();
    if (!source) return undefined;
    if (source !== this.lastSource) this.#follow(source);
    const { written } = this;
    if (written?.size === 0) return this.problem;
    this.written = new Set();
    try {
      if (written && this.last) this.#publishItems(source.collection!, [...written]);
      else this.#publishWhole(source);
      this.problem = undefined;
    } catch (error) {
      this.last = undefined;
      this.problem = failure(this.caller.entry.name, 'cannot send its value', error);
      const byHandler = new Map([...this.listeners].map((one) => [one.options.onError, one]));
      for (const listener of byHandler.values()) listener.report(this.problem);
    }
    return this.problem;
  }

  #follow(source: Source): void {
    const { collection } = (this.lastSource = source);
    this.written = undefined;
    this.unwatch?.();
    this.unwatch =
      collection && addWatcher(collection, resolve(collection), (item) => this.#onWrite(item));
  }

  #onWrite(item: ItemWrite | undefined): void {
    if (this.written?.size === 0) afterBatch(() => this.publish());
    if (item?.value === undefined) this.written = undefined;
    else this.written?.add(item.key);
    onRollback(() => (this.written = undefined));
  }

  #publishWhole({ provider, collection }: Source): void {
    const value = read(this.node);
    const { editedAt } = this.node;
    // `#publishItems` changes this array.
    const served = provider
      ? { owner: provider.owner, value: collection ? [...(value as unknown[])] : value }
      : {};
    const last = this.last?.provider === provider ? this.last : undefined;
    const keyOf = last && provider && findNode(provider.store)!.keyOf;
    const before = last?.editedAt === editedAt ? last.served : this.sent;
    const patches = patchesBetween(before, served, (path) =>
      path.length === 1 ? keyOf : undefined,
    );
    this.#send(patches, (copied) => (this.sent = applyPatches(this.sent, copied) as Served));
    this.last = { served, provider, editedAt };
  }

  #publishItems(collection: GraphNode, keys: unknown[]): void {
    const { get, indexOf } = itemAccess.get(collection)!;
    const [sent, given] = [this.sent.value, this.last!.served.value] as [unknown[], unknown[]];
    const patches = keys.flatMap((key): Patch[] => {
      const index = indexOf(key);
      const item = (given[index] = get(key));
      if (index >= sent.length) return [{ path: ['value'], splice: [index, 0, [item]] }];
      return patchesBetween(sent[index], item, () => undefined, ['value', index]);
    });
    this.#send(patches, (copied) => {
      for (const {
        path: [, index, ...path],
        ...patch
      } of copied) {
        if (index === undefined) sent.push(patch.splice![2][0]);
        else sent[index as number] = applyPatches(sent[index as number], [{ ...patch, path }]);
      }
    });
  }

  /** `apply` gets a private copy of the patches, unless they cannot be encoded. */
  #send(patches: Patch[], apply: (copied: Patch[]) => void): void {
    if (!patches.length) return;
    const text = encode(patches);
    apply(decode(text) as Patch[]);
    this.encoded = undefined;
    const change: Change = { type: 'change', revision: ++this.revision, patches: text };
    for (const listener of this.listeners) listener.send(change);
  }
}
