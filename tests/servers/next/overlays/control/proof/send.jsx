import { dehydrateStores } from '@crosstore/core/server';
import { Receive } from './receive';
import { stores } from './stores';

export function Send({ children }) {
  return <Receive text={dehydrateStores(stores)}>{children}</Receive>;
}
