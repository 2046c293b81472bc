import { HydrateStores } from '@crosstore/next';
import { clientStores } from './client-stores';
import { stores } from './stores';

export function Send({ children }) {
  return (
    <HydrateStores stores={stores} clientStores={clientStores}>
      {children}
    </HydrateStores>
  );
}
