<script lang="ts">
  // No adapter: a contract is a Svelte store, so `$order` works on it as it is.
  import { order } from '../../../contract';
  import CheckoutForm from './CheckoutForm.svelte';
  import Confirmation from './Confirmation.svelte';
  import { details } from './details';

  let root: HTMLElement;

  // The focused button is about to go, so keep the keyboard's place in the checkout.
  function keepingFocus<Result>(action: () => Result): Result {
    root.focus();
    return action();
  }
</script>

<div bind:this={root} tabindex="-1">
  {#if !$order}
    <CheckoutForm onorder={() => keepingFocus(() => order.actions.place($details))} />
  {:else}
    <Confirmation order={$order} onclose={() => keepingFocus(order.actions.dismiss)} />
  {/if}
</div>

<style>
  div {
    display: grid;
  }
</style>
