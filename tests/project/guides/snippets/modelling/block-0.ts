import { createStore, field, patch } from '@crosstore/core';

const search = createStore({ query: '', page: 3, price: { min: 0, max: 100 } });

field(search, 'price', 'max').set(50);
patch(search, { query: 'kettle', page: 1 });
console.log(search.get().page, search.get().price.max); // 1 50
