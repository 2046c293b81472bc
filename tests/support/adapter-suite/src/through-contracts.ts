import { contract, provide } from '@crosstore/core';
import type { Driver } from './driver';

const contracts = new WeakMap<object, unknown>();
let count = 0;

/** A contract that `store` provides. Anything but a Crosstore store comes back as it is. */
export function asContract(store) {
  if (!store?.subscribe?.crosstore) return store;
  if (!contracts.has(store)) {
    const named = contract(`suite/store-${count++}@1`, { fallback: 'fallback' });
    provide(named, { owner: 'suite', store });
    contracts.set(store, named);
  }
  return contracts.get(store);
}

function withContracts({ itemOf, ...props }: any) {
  const entries = Object.entries(props).map(([name, value]) => [name, asContract(value)]);
  return {
    ...Object.fromEntries(entries),
    ...(itemOf && { itemOf: (id) => asContract(itemOf(id)) }),
  };
}

/** A driver whose components get a contract in place of each store, so that every case tests contracts. */
export function throughContracts(driver: Driver): Driver {
  return {
    ...driver,
    hydrate: (container, props) => driver.hydrate(container, withContracts(props)),
    mount(scene, props, onError) {
      const mounted = driver.mount(scene, withContracts(props), onError);
      return { ...mounted, setProps: (next) => mounted.setProps(withContracts(next)) };
    },
  };
}
