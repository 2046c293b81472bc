<script lang="ts">
  import { formatPrice } from '../../../common/money';
  import { delivery } from '../../../contract';
</script>

<div role="radiogroup" aria-label="Delivery">
  {#each $delivery as { method, label, days, price, isChosen } (method)}
    <label>
      <!-- Without `autocomplete`, Back would restore a choice that another tab has changed since. -->
      <input
        type="radio"
        name="delivery"
        autocomplete="off"
        checked={isChosen}
        onchange={() => delivery.actions.choose(method)}
      />
      <span>{label} <small>{days}, {price ? formatPrice(price) : 'free'}</small></span>
    </label>
  {/each}
</div>

<style>
  div {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 0.75rem;
    margin-top: 0.25rem;
  }

  label {
    display: flex;
    align-items: center;
    gap: 0.6rem;
    padding: 0.5rem 0.75rem;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    font-weight: 550;
    cursor: pointer;
  }

  label:has(:checked) {
    border-color: var(--accent);
    background: var(--tint);
  }

  input {
    flex: none;
    margin: 0;
  }

  small {
    display: block;
    color: var(--muted);
    font-size: 0.78rem;
    font-weight: 400;
  }
</style>
