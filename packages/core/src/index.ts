export { asyncAction, type AsyncAction, type AsyncActionOptions } from './async/async-action';
export { resource } from './async/resource';
export type { Resource, ResourceOptions, ResourceState, ResourceStatus } from './async/types';
export { collection } from './collection/collection';
export type { Collection, CollectionOptions } from './collection/types';
export { combine } from './combine/combine';
export { shallowEqual } from './data/shallow-equal';
export { createEvent, type StoreEvent } from './event/create-event';
export { autorun } from './graph/effect';
export { batch } from './graph/flush';
export { transaction } from './graph/journal';
export { untrack } from './graph/runtime';
export { fromExternal } from './interop/from-external';
export { toObservable, type StoreObservable } from './interop/to-observable';
export { intercept } from './middleware/intercept';
export type { InterceptedWrite, Interceptor } from './middleware/types';
export type { StandardSchema } from './middleware/standard-schema';
export { validate, type ValidationError } from './middleware/validate';
export { mutable, type Mutable } from './mutable/mutable';
export { field } from './paths/field';
export { patch } from './paths/patch';
export { createScope, type StoreScope } from './scope/create-scope';
export { debounced } from './listen/debounced';
export { listen, type ListenOptions } from './listen/listen';
export { reducers, type Actions, type ReducersOptions } from './reducers/reducers';
export { computed } from './store/computed';
export { createStore } from './store/create-store';
export { onStoreError } from './store/on-store-error';
export { readonly } from './store/readonly';
export { reset } from './store/reset';
export { shared } from './store/shared';
export type {
  ComputedOptions,
  Readable,
  StoreOptions,
  Subscribable,
  Writable,
} from './store/types';
export { undoable, type Undoable, type UndoOptions } from './undo/undoable';
