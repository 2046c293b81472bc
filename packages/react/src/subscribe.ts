import type { Subscribable } from '@crosstore/core';
import type { Equals, Selector } from '@crosstore/core/adapter';
import * as React from 'react';
import { useStore } from './use-store';

export interface SubscribeProps<T, S = T> {
  store: Subscribable<T>;
  selector?: Selector<T, S>;
  equals?: Equals<S>;
  children: (value: NoInfer<S>) => React.ReactNode;
}

/**
 * `useStore` as a component, for class components and for updating one part of a large render.
 *
 * @example
 * <Subscribe store={cart} selector={(lines) => lines.length}>
 *   {(count) => <span>{count} items</span>}
 * </Subscribe>
 */
export function Subscribe<T, S = T>(props: SubscribeProps<T, S>): React.ReactElement {
  const value = useStore(props.store, props.selector as Selector<T, S>, props.equals);
  return React.createElement(React.Fragment, null, props.children(value));
}
