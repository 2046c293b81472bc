// model-v2.ts
import { computed, provide } from '@crosstore/core';
import { cartV2 } from './contracts-v2';
import { add, lines } from './model';

const quantities = computed(() => Object.fromEntries(lines.get().map((l) => [l.id, l.quantity])));

provide(cartV2, { owner: 'cart', store: quantities, actions: { add } });
