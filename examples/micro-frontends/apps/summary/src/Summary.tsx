import { useStore } from '@crosstore/solid';
import { Show } from 'solid-js';
import { details, order, totals } from '../../../contract';
import { Costs } from './Costs';
import { DiscountForm } from './DiscountForm';
import { Recipient } from './Recipient';
import styles from './Summary.module.css';

export function Summary() {
  const placed = useStore(order);
  const currentTotals = useStore(totals);
  const currentDetails = useStore(details);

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
