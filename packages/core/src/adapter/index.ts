export { kindOf } from '../data/kind';
export { suspensionOf, type Suspension } from '../features/async/suspense';
export { readRendered } from '../runtime/graph/rendered';
export { report as reportStoreError } from '../runtime/graph/runtime';
export type { Markers } from '../features/mutable/view-node';
export { isWritable } from '../runtime/store/handle';
export { currentScope } from './current-scope';
export { onStoreUse, sharedCacheHeaders } from '../ssr/server/shared-caches';
export { createDeepView, type DeepView, type DeepViewOptions } from './deep-view';
export { fromTracked, type Track } from './from-tracked';
export {
  createSelection,
  type Equals,
  type Follow,
  type Selection,
  type Selector,
  type Snapshot,
} from './selection';
export { setOrUpdate, type Settable } from './setter';
export { toReadable } from './to-readable';
export { recheckAfterBatch, versionOf } from './version';
export { createWorkingCopy, type WorkingCopy } from './working-copy';
