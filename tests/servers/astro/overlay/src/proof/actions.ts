import { defineAction } from 'astro:actions';
import { load } from './load';
import { trail, visitor } from './stores';

export const greet = defineAction({
  accept: 'form',
  async handler(_input, { cookies }) {
    await load(cookies);
    trail.set(`greeted ${visitor.get()}`);
    return visitor.get();
  },
});
