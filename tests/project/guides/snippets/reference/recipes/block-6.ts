import { createStore } from '@crosstore/core';

export class Money {
  readonly #cents: number;

  constructor(cents: number) {
    this.#cents = cents;
  }
  plus(other: Money): Money {
    return new Money(this.#cents + other.#cents);
  }
  equals(other: Money): boolean {
    return this.#cents === other.#cents;
  }
  toString(): string {
    return (this.#cents / 100).toFixed(2);
  }
}

export const balance = createStore(new Money(0), { equals: (a, b) => a.equals(b) });
export const deposit = (amount: Money): void => balance.update((money) => money.plus(amount));
