<script lang="ts">
  import { tick } from 'svelte';
  import { formatPrice } from '../../../common/money';
  import { cart } from '../../../contract';
  import DeliveryChoice from './DeliveryChoice.svelte';
  import { details } from './details';
  import Field from './Field.svelte';
  import { validate, type Errors } from './validate';

  let { onorder }: { onorder: () => Promise<boolean> } = $props();

  let form: HTMLFormElement;
  let wasSubmitted = $state(false);
  let problem = $state('');
  const { totals } = $derived($cart);
  const errors: Errors = $derived(wasSubmitted ? validate($details) : {});

  async function submit(event: SubmitEvent) {
    event.preventDefault();
    wasSubmitted = true;
    problem = '';
    if (totals.items && !Object.keys(errors).length) return order();
    await tick();
    form.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus();
  }

  async function order() {
    try {
      if (!(await onorder())) problem = 'Another tab has just ordered or emptied this cart.';
    } catch {
      problem = 'We could not place your order. Reload the page, and try again.';
    }
  }

  // A problem is out of date once there is something new to order.
  $effect(() => {
    if (totals.items) problem = '';
  });

  // After Back, a browser may refill the fields, and fires no event that `bind:` would hear.
  function readFields() {
    for (const input of form.querySelectorAll('input')) input.dispatchEvent(new Event('input'));
  }
</script>

<svelte:window onpageshow={readFields} />

<form bind:this={form} onsubmit={submit} novalidate>
  <div class="pair">
    <Field label="Full name" autocomplete="name" bind:value={$details.name} error={errors.name} />
    <Field
      label="Email"
      type="email"
      autocomplete="email"
      bind:value={$details.email}
      error={errors.email}
    />
  </div>
  <Field
    label="Street"
    autocomplete="address-line1"
    bind:value={$details.address.street}
    error={errors.street}
  />
  <div class="pair">
    <Field
      label="Postcode"
      autocomplete="postal-code"
      bind:value={$details.address.postcode}
      error={errors.postcode}
    />
    <Field
      label="City"
      autocomplete="address-level2"
      bind:value={$details.address.city}
      error={errors.city}
    />
  </div>
  <DeliveryChoice />
  {#if problem}
    <p role="alert">{problem}</p>
  {:else if wasSubmitted && !totals.items}
    <p role="alert">Add something to your cart first.</p>
  {/if}
  <button>Place order{totals.items ? ` · ${formatPrice(totals.total)}` : ''}</button>
</form>

<style>
  form {
    display: flex;
    flex-direction: column;
    gap: 0.6rem;
  }

  .pair {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(10rem, 1fr));
    gap: 0.6rem 0.75rem;
  }

  p {
    color: var(--danger);
  }

  button {
    min-height: 44px;
    margin-top: 0.25rem;
    border: 0;
    color: white;
    background: var(--accent);
    font-weight: 600;
  }

  button:hover {
    background: color-mix(in srgb, var(--accent) 88%, black);
  }
</style>
