import { useStore } from '@crosstore/react';
import { customer, delivery } from '../../../contract';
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
  // With selectors, typing a name or an email in the checkout renders nothing here.
  const city = useStore(customer, ({ address }) => address.city.trim());
  const days = useStore(delivery, (options) => options.find(({ isChosen }) => isChosen)?.days);
  return (
    <p className={styles.estimate}>
      All in stock{days && `, and ${city ? `in ${city}` : 'with you'} in ${days}`}.
    </p>
  );
}
