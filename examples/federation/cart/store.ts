// An ordinary Pinia store, whose actions call the other team's.
import { catalogue } from '@shop/contracts';
import { defineStore } from 'pinia';

export const useCart = defineStore('cart', {
  state: () => ({ lines: [] as { id: string; quantity: number }[] }),
  actions: {
    async add(id: string) {
      await catalogue.actions.reserve(id);
      const line = this.lines.find((line) => line.id === id);
      if (line) line.quantity++;
      else this.lines.push({ id, quantity: 1 });
    },
    async remove(id: string) {
      const line = this.lines.find((line) => line.id === id);
      if (!line) return;
      this.lines.splice(this.lines.indexOf(line), 1);
      await catalogue.actions.release(id, line.quantity);
    },
  },
});
