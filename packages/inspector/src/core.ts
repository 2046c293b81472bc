// The parts of core that the inspector needs. They are no public API, so the build bundles their
// source: the inspector is one more copy of the library on the page. No other file may reach into core.

export { contractOf, contracts, type ContractEntry } from '../../core/src/contracts/entry';
export { diff, type Difference } from '../../core/src/data/diff';
export { kindOf } from '../../core/src/data/kind';
export { ABSENT, formatPath } from '../../core/src/data/path';
export { branchesOf } from '../../core/src/data/path-trie';
export { shallowEqual } from '../../core/src/data/shallow-equal';
export { resourceOf } from '../../core/src/features/async/slots';
export { livePaths } from '../../core/src/features/field/live-paths';
export { afterBatch } from '../../core/src/runtime/graph/after-batch';
export { onRollback } from '../../core/src/runtime/graph/journal';
export { read } from '../../core/src/runtime/graph/read';
export { inScope, runtime, untrack } from '../../core/src/runtime/graph/runtime';
export { Flag, type Action, type GraphNode } from '../../core/src/runtime/protocol';
export { findNode } from '../../core/src/runtime/store/handle';
export { internalNodes } from '../../core/src/runtime/store/internal';
export { errorHandlers, onStoreError } from '../../core/src/runtime/store/on-store-error';
export { registryListeners, sharedValues } from '../../core/src/runtime/store/shared';
export { findLens, isLens, rootsOf } from '../../core/src/runtime/store/views';
export { watchChanges, type Change } from '../../core/src/writes/changes';
export { addWatcher } from '../../core/src/writes/pipeline';
export { createRecord } from '../../core/src/writes/recorder';
export { itemAccess, pipelines } from '../../core/src/writes/slots';
