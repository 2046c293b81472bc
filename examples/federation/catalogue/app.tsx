import { computed, fromExternal, provide } from '@crosstore/core';
import { catalogue } from '@shop/contracts';
import { createRoot } from 'react-dom/client';
import { Catalogue } from './Catalogue';
import { useCatalogue } from './store';

const state = fromExternal(useCatalogue);
const { reserve, release } = useCatalogue.getState();

provide(catalogue, {
  owner: 'catalogue',
  store: computed(() => state.get().products),
  actions: { reserve, release },
});

export function mount(element: Element): void {
  createRoot(element).render(<Catalogue />);
}
