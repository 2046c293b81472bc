<script lang="ts">
  // No adapter: a Crosstore store is a Svelte store, so `$order` and `bind:` work on it as it is.
  import { order, placeOrder } from '../../../contract';
  import CheckoutForm from './CheckoutForm.svelte';
  import Confirmation from './Confirmation.svelte';

  let root: HTMLElement;

  // The focused button is about to go, so keep the keyboard's place in the checkout.
  function keepingFocus(action: () => void) {
    root.focus();
    action();
  }
</script>

<div bind:this={root} tabindex="-1">
  {#if !$order}
    <CheckoutForm onorder={() => keepingFocus(placeOrder)} />
  {:else}
    <Confirmation order={$order} onclose={() => keepingFocus(() => ($order = null))} />
  {/if}
</div>

<style>
  div {
    display: grid;
  }
</style>
