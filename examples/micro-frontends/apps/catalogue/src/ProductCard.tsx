import { useStore } from '@crosstore/react';
import { useEffect, useState } from 'react';
import { formatPrice, salePrice } from '../../../common/money';
import { cartV1, discount } from '../../../contract';
import styles from './ProductCard.module.css';
import type { Listing } from './products';

export function ProductCard({ product }: { product: Listing }) {
  // The card renders when its own quantity changes, and not for the rest of the cart.
  const quantity = useStore(cartV1, ({ quantities }) => quantities[product.id] ?? 0);
  const isAtLimit = useStore(cartV1, ({ limit }) => quantity >= limit);
  const price = useStore(discount, (offer) => salePrice(product.price, offer?.percent ?? 0));
  const [hasFailed, setFailed] = useState(false);
  // A failure is out of date once the cart's owner arrives or the cart changes.
  useEffect(() => cartV1.subscribe(() => setFailed(false)), []);

  function add() {
    setFailed(false);
    // The call waits for the cart's owner, and rejects if none comes.
    cartV1.actions.add(product).catch(() => setFailed(true));
  }

  return (
    <li className={styles.card}>
      <img src={product.image} alt="" width={200} height={150} />
      <h3>{product.name}</h3>
      <p className={styles.note}>{product.note}</p>
      <p className={styles.badge} aria-live="polite">
        {hasFailed
          ? 'Not added. Try again.'
          : quantity > 0 && `${quantity} in cart${isAtLimit ? ', the limit' : ''}`}
      </p>
      <div className={styles.buy}>
        <p>
          <strong>{formatPrice(price)}</strong>{' '}
          {price < product.price && <del>{formatPrice(product.price)}</del>}
        </p>
        <button aria-label={`Add ${product.name}`} aria-disabled={isAtLimit} onClick={add}>
          Add
        </button>
      </div>
    </li>
  );
}
