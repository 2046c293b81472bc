export { currentScope } from '../graph/per-scope';
export { readRendered } from '../graph/rendered';
export { report as reportStoreError } from '../graph/runtime';
export { isWritable } from '../store/handle';
export { createSelection, type Equals, type Selector, type Snapshot } from './selection';
export { setOrUpdate, type Settable } from './setter';
export { toReadable } from './to-readable';
export { watchStore } from './watch-store';
export { createWorkingCopy, type WorkingCopy } from './working-copy';
