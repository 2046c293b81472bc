import * as React from 'react';
import { useLocalStore } from './use-local-store';

export type StoreProviderProps<P> = P & { children?: React.ReactNode };

/**
 * Makes a provider that gives its subtree its own result of `create`, and the hook that returns it.
 * `create` runs once per provider, with the props of its first render.
 *
 * @example
 * const [CounterProvider, useCounter] = createStoreContext((props: { start: number }) =>
 *   createStore(props.start),
 * );
 * const Count = () => <output>{useStore(useCounter())}</output>;
 */
export function createStoreContext<S, P extends object = object>(
  create: (props: P) => S,
): [Provider: (props: StoreProviderProps<P>) => React.ReactElement, useContextStore: () => S] {
  // Boxed, so that no result of `create` can be taken for a missing provider.
  const Context = React.createContext<[S] | undefined>(undefined);

  function StoreProvider(props: StoreProviderProps<P>): React.ReactElement {
    const value = useLocalStore((): [S] => [create(props)]);
    return React.createElement(Context.Provider, { value }, props.children);
  }

  function useContextStore(): S {
    const provided = React.useContext(Context);
    if (provided) return provided[0];
    throw new Error(
      'Crosstore: a context store is used outside its provider. Render the component inside the Provider that createStoreContext() returned.',
    );
  }

  return [StoreProvider, useContextStore];
}
