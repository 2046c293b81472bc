import { useStore } from '@crosstore/solid';
import { createSignal, onCleanup, Show } from 'solid-js';
import { discount } from '../../../contract';
import styles from './DiscountForm.module.css';

export function DiscountForm() {
  const applied = useStore(discount);
  // What no other app needs stays in the framework's own state.
  const [typed, setTyped] = createSignal('');
  const [problem, setProblem] = createSignal('');
  let input: HTMLInputElement;
  // A failure is out of date once the discount's owner arrives.
  onCleanup(discount.provided.subscribe(() => setProblem('')));

  async function submit(event: SubmitEvent) {
    event.preventDefault();
    if (!typed().trim()) return;
    try {
      if (await discount.actions.apply(typed())) type('');
      else setProblem('We do not know that code. Try BREW10.');
    } catch {
      setProblem('We could not check that code. Try again.');
    }
  }

  function type(text: string) {
    setTyped(text);
    setProblem('');
  }

  function remove() {
    // The button is about to go, so keep the keyboard's place in the form.
    input.focus();
    void discount.actions.remove();
  }

  function hint() {
    const offer = applied();
    return offer ? `${offer.code}: ${offer.percent}% off everything` : 'First order? Try BREW10.';
  }

  return (
    <form class={styles.form} onSubmit={submit}>
      <input
        ref={(element) => (input = element)}
        aria-label="Discount code"
        aria-describedby="discount-hint"
        aria-invalid={Boolean(problem())}
        placeholder="Discount code"
        autocomplete="off"
        value={typed()}
        onInput={(event) => type(event.currentTarget.value)}
      />
      <button>Apply</button>
      <p id="discount-hint" aria-live="polite">
        {problem() || hint()}
      </p>
      <Show when={applied()}>
        <button type="button" class={styles.remove} aria-label="Remove discount" onClick={remove}>
          Remove
        </button>
      </Show>
    </form>
  );
}
