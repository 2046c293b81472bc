import { Show } from 'solid-js';
import { formatPrice } from '../../../common/money';
import type { Totals } from '../../../contract';
import styles from './Summary.module.css';

export function Costs(props: { totals: Totals }) {
  const isDeliveryFree = () => props.totals.items > 0 && props.totals.delivery === 0;

  return (
    <dl class={styles.costs}>
      <div>
        <dt>{props.totals.items === 1 ? '1 item' : `${props.totals.items} items`}</dt>
        <dd>{formatPrice(props.totals.subtotal)}</dd>
      </div>
      <Show when={props.totals.savings}>
        <div class={styles.savings}>
          <dt>Discount</dt>
          <dd>−{formatPrice(props.totals.savings)}</dd>
        </div>
      </Show>
      <div>
        <dt>Delivery</dt>
        <dd>{isDeliveryFree() ? 'Free' : formatPrice(props.totals.delivery)}</dd>
      </div>
      <div class={styles.total} aria-live="polite" aria-atomic="true">
        <dt>Total</dt>
        <dd>{formatPrice(props.totals.total)}</dd>
      </div>
    </dl>
  );
}
