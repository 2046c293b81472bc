import { For } from 'solid-js';
import type { Details } from '../../../contract';
import styles from './Summary.module.css';

export function Recipient(props: { details: Details }) {
  const lines = () => {
    const { name, address } = props.details;
    return [name, address.street, `${address.postcode} ${address.city}`].filter((line) =>
      line.trim(),
    );
  };

  return (
    <div class={styles.recipient}>
      <h3>Deliver to</h3>
      <For each={lines()} fallback={<p>Your address appears here as you type it.</p>}>
        {(line) => <p>{line}</p>}
      </For>
    </div>
  );
}
