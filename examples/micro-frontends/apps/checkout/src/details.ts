import { createStore, provide } from '@crosstore/core';
import { customer, type Details } from '../../../contract';

/** The checkout writes this store. The other apps can only read it, through the contract. */
export const details = createStore<Details>(
  { name: '', email: '', address: { street: '', postcode: '', city: '' } },
  { name: 'details' },
);

provide(customer, { owner: 'checkout', store: details });
