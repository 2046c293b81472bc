import { collection, field } from '@crosstore/core';

const todos = collection([{ id: 1, text: 'Buy tea' }], { key: (todo) => todo.id });

todos.keys.subscribe((ids) => console.log(ids.join())); // 1
todos.put({ id: 2, text: 'Buy milk' }); // 1,2
field(todos.item(2), 'text').set('Buy oat milk');
todos.remove(1); // 2
