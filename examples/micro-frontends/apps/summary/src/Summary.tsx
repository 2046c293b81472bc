import { useStore } from '@crosstore/solid';
import { Show } from 'solid-js';
import { cart, customer, order } from '../../../contract';
import { Costs } from './Costs';
import { DiscountForm } from './DiscountForm';
import { Recipient } from './Recipient';
import styles from './Summary.module.css';

export function Summary() {
  const placed = useStore(order);
  const currentTotals = useStore(cart, ({ totals }) => totals);
  const currentDetails = useStore(customer);

  return (
    <div class={styles.summary}>
      <Costs totals={placed()?.totals ?? currentTotals()} />
      <Show when={placed()} fallback={<DiscountForm />}>
        {(receipt) => <p class={styles.placed}>Order {receipt().number} is placed</p>}
      </Show>
      <Recipient details={placed()?.details ?? currentDetails()} />
    </div>
  );
}
