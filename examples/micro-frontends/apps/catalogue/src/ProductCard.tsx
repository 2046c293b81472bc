import { useStore } from '@crosstore/react';
import { addToCart, cart, discount, formatPrice, MAX_QUANTITY, salePrice } from '../../../contract';
import styles from './ProductCard.module.css';
import type { Listing } from './products';

export function ProductCard({ product }: { product: Listing }) {
  // The card renders when its own quantity changes, and not for the rest of the cart.
  const quantity = useStore(cart.item(product.id), (line) => line?.quantity ?? 0);
  const price = useStore(discount, (offer) => salePrice(product.price, offer));
  const isAtLimit = quantity >= MAX_QUANTITY;

  return (
    <li className={styles.card}>
      <img src={product.image} alt="" width={200} height={150} />
      <h3>{product.name}</h3>
      <p className={styles.note}>{product.note}</p>
      <p className={styles.badge} aria-live="polite">
        {quantity > 0 && `${quantity} in cart${isAtLimit ? ', the limit' : ''}`}
      </p>
      <div className={styles.buy}>
        <p>
          <strong>{formatPrice(price)}</strong>{' '}
          {price < product.price && <del>{formatPrice(product.price)}</del>}
        </p>
        <button
          aria-label={`Add ${product.name}`}
          aria-disabled={isAtLimit}
          onClick={() => addToCart(product)}
        >
          Add
        </button>
      </div>
    </li>
  );
}
