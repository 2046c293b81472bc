import { useStore } from '@crosstore/react';
import { cart, toasts, type Product } from '@shop/contracts';
import { useCatalogue } from './store';

export function Catalogue() {
  const products = useCatalogue((state) => state.products);
  return (
    <>
      <h2>
        Catalogue <small>React and Zustand</small>
      </h2>
      <ul>
        {products.map((product) => (
          <Row key={product.id} product={product} />
        ))}
      </ul>
    </>
  );
}

function Row({ product: { id, name, price, stock } }: { product: Product }) {
  const line = useStore(cart.item(id));
  const cartHasFailed = useStore(cart.status) === 'failed';
  const add = () =>
    cart.actions.add(id).then(
      () => toasts.actions.show(`Added ${name}.`),
      (error) => toasts.actions.show(error.code ? 'The cart is unavailable.' : error.message),
    );

  return (
    <li>
      <span>
        {name}, €{price}
      </span>
      <small>
        {stock} left, {line?.quantity ?? 0} in the cart
      </small>
      <button aria-label={`Add ${name}`} disabled={cartHasFailed} onClick={add}>
        Add
      </button>
    </li>
  );
}
