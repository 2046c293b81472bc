// Bundlers keep the order of these lines, and the smallest app compresses best with these two first.
export { computed } from './runtime/store/computed';
export { createStore } from './runtime/store/create-store';
export {
  asyncAction,
  type AsyncAction,
  type AsyncActionOptions,
} from './features/async/async-action';
export { resource } from './features/async/resource';
export type {
  Resource,
  ResourceOptions,
  ResourceState,
  ResourceStatus,
} from './features/async/types';
export { collection } from './features/collection/collection';
export type { Collection, CollectionOptions } from './features/collection/types';
export { liveQuery, type LiveQuery, type LiveQueryOptions } from './query/live-query';
export { asRemote } from './features/changes/as-remote';
export { onChanges, type StoreChange } from './features/changes/on-changes';
export { combine } from './features/combine/combine';
export { contract } from './contracts/contract';
export { provide } from './contracts/provide';
export type { Contract, ContractOptions, ProvideOptions } from './contracts/types';
export { shallowEqual } from './data/shallow-equal';
export { createEvent, type StoreEvent } from './features/event/create-event';
export { autorun } from './runtime/graph/effect';
export { batch } from './runtime/graph/flush';
export { transaction } from './runtime/store/transaction';
export { untrack } from './runtime/graph/runtime';
export { fromExternal } from './features/interop/from-external';
export { toObservable, type StoreObservable } from './features/interop/to-observable';
export { intercept } from './writes/interceptors/intercept';
export type { InterceptedWrite, Interceptor } from './writes/interceptors/types';
export type { StandardSchema } from './data/standard-schema';
export { validate, type ValidationError } from './features/validate/validate';
export { mutable, type Mutable } from './features/mutable/mutable';
export { field } from './features/field/field';
export { lens } from './features/lens/lens';
export { opaque } from './features/opaque/opaque';
export { patch } from './features/patch/patch';
export { createScope, type StoreScope } from './features/scope/create-scope';
export { debounced } from './features/listen/debounced';
export { listen, type ListenOptions } from './features/listen/listen';
export { reducers, type Actions, type ReducersOptions } from './features/reducers/reducers';
export { onStoreError } from './runtime/store/on-store-error';
export { readonly } from './runtime/store/readonly';
export { reset } from './runtime/store/reset';
export { shared } from './runtime/store/shared';
export type {
  ComputedOptions,
  Readable,
  StoreOptions,
  Subscribable,
  Writable,
} from './runtime/store/types';
export { undoable, type Undoable, type UndoOptions } from './features/undo/undoable';
