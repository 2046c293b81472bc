// `@crosstore/core/internal`: what the inspector would otherwise have to copy. It is no public API and
// may change in any release, so the inspector depends on one exact version of core.

export { diff, type Difference } from '../../data/diff';
export { kindOf } from '../../data/kind';
export { ABSENT, formatPath } from '../../data/path';
export { runtime } from '../../runtime/graph/runtime';
export type { Action, ContractEntry, GraphNode } from '../../runtime/shared-format';
export { findNode } from '../../runtime/store/handle';
export type { Change } from '../../writes/recorder';
export { dependentsOf, holdsValue, peek, type Peeked } from './peek';
export { watchWrites } from './watch-writes';
