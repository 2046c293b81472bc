import { hydrateStores } from '@crosstore/core/hydrate';
import { hydrateRoot } from 'react-dom/client';
import { HydratedRouter } from 'react-router/dom';
import { stores } from './stores';

hydrateStores(stores, document.getElementById('stores').textContent);
hydrateRoot(document, <HydratedRouter />);
