import { createStore } from '@crosstore/core';
import { Subscribe } from '@crosstore/react';
import { Component } from 'react';

export const cart = createStore<string[]>([]);

export class AddButton extends Component<{ product: string }> {
  add = () => cart.update((products) => [...products, this.props.product]);

  override render() {
    return (
      <Subscribe store={cart} selector={(products) => products.length}>
        {(count) => <button onClick={this.add}>Add to cart ({count})</button>}
      </Subscribe>
    );
  }
}
