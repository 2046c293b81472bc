import { deepCopy } from '../../data/deep-copy';
import { overlay } from '../../data/overlay';
import { within, type Path } from '../../data/path';
import { Rank, recordLoad, sourcesOf } from '../../replica/sources';
import { writtenPathsOf } from '../../replica/start-value';
import type { GraphNode } from '../../runtime/protocol';
import { writableHandle } from '../../runtime/store/handle';
import { withCause } from '../../writes/cause';
import { fromKeyedForm, partsOf, toKeyedForm } from '../../writes/parts';
import { mappingsOf } from '../../writes/path-mappings';
import { writeReconciled } from '../../writes/reconciled';

/**
 * Gives a store the server's value, which speaks for `paths`. Unless it is to `replace` the page's,
 * it yields to what was written or loaded. Throws what an interceptor throws.
 */
export function takeServerValue(
  definition: GraphNode,
  value: unknown,
  paths: Path[] | undefined,
  replace: boolean,
): void {
  const store = writableHandle(definition);
  const parts = partsOf(definition);
  const keyed = toKeyedForm(value, parts);
  const kept = (replace ? [] : mappingsOf(definition)).flatMap(({ holder, path, at }) => {
    const sources = sourcesOf(holder);
    // Once the server's value is on record, a write of that same value could no longer be told.
    sources.written = writtenPathsOf(holder);
    const outranking = sources.loads.filter(({ rank }) => rank > Rank.Server);
    return [...sources.written, ...outranking.map((load) => load.path)]
      .flatMap((known) => within(path, known))
      .map((rest) => [...at, ...rest]);
  });
  const merged = overlay(keyed, toKeyedForm(store.get(), parts), kept);
  withCause({ origin: replace ? 'peer' : 'server' }, () => {
    writeReconciled(store, fromKeyedForm(merged, parts));
    const copy = deepCopy(paths ? keyed : value, { instances: true });
    recordLoad(definition, replace ? Rank.Written : Rank.Server, copy, paths);
  });
}
