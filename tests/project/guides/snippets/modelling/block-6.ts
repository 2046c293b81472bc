import { createEvent, createStore, listen } from '@crosstore/core';

const controller = new AbortController();
const { signal } = controller;
const text = createStore('t');
const saved = createEvent<string>();

listen(text, (value) => saved.emit(value), { signal });
saved.on((value) => console.log(value), { signal }); // tea
text.set('tea');

controller.abort();
text.set('coffee');
