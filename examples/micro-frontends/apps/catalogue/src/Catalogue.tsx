import { useStore } from '@crosstore/react';
import { city, delivery, deliveryOptions } from '../../../contract';
import styles from './Catalogue.module.css';
import { ProductCard } from './ProductCard';
import { products } from './products';

export function Catalogue() {
  return (
    <div className={styles.catalogue}>
      <DeliveryEstimate />
      <ul className={styles.products}>
        {products.map((product) => (
          <ProductCard key={product.id} product={product} />
        ))}
      </ul>
    </div>
  );
}

function DeliveryEstimate() {
  // These are fields, so typing a name or an email in the checkout renders nothing here.
  const place = useStore(city).trim();
  const { days } = deliveryOptions[useStore(delivery)];
  return (
    <p className={styles.estimate}>
      All in stock, and {place ? `in ${place}` : 'with you'} in {days}.
    </p>
  );
}
