import { useStore } from '@crosstore/solid';
import { createSignal } from 'solid-js';
import { discount, type Discount } from '../../../contract';
import styles from './DiscountForm.module.css';

const offers: Discount[] = [{ code: 'BREW10', percent: 10 }];

export function DiscountForm() {
  const applied = useStore(discount);
  // What no other app needs stays in the framework's own state.
  const [typed, setTyped] = createSignal('');
  const [isUnknown, setUnknown] = createSignal(false);

  function submit(event: SubmitEvent) {
    event.preventDefault();
    if (applied()) return discount.set(null);
    const offer = offers.find(({ code }) => code === typed().trim().toUpperCase());
    if (!offer) return setUnknown(true);
    discount.set(offer);
    type('');
  }

  function type(text: string) {
    setTyped(text);
    setUnknown(false);
  }

  function hint() {
    const offer = applied();
    if (offer) return `${offer.percent}% off everything`;
    return isUnknown() ? 'We do not know that code. Try BREW10.' : 'First order? Try BREW10.';
  }

  return (
    <form class={styles.form} onSubmit={submit}>
      <input
        aria-label="Discount code"
        aria-describedby="discount-hint"
        aria-invalid={isUnknown()}
        placeholder="Discount code"
        autocomplete="off"
        readOnly={Boolean(applied())}
        value={applied()?.code ?? typed()}
        onInput={(event) => type(event.currentTarget.value)}
      />
      <button>{applied() ? 'Remove' : 'Apply'}</button>
      <p id="discount-hint" aria-live="polite">
        {hint()}
      </p>
    </form>
  );
}
