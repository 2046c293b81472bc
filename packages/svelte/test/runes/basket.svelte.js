import { useStore } from '@crosstore/svelte';

/** Runes outside any component. Returns the basket, and the function that ends its effect. */
export function watchBasket(prices, log) {
  class Basket {
    product = $state('tea');
    quantity = $state(1);
    #price = useStore(prices, (all) => all[this.product]);
    total = $derived(this.#price.current * this.quantity);
  }
  const basket = new Basket();
  const stop = $effect.root(() => {
    $effect(() => void log(basket.total));
  });
  return [basket, stop];
}
