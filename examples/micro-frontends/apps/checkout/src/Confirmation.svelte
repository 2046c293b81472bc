<script lang="ts">
  import type { Order } from '../../../contract';

  let { order, onclose }: { order: Order; onclose: () => void } = $props();
  const { name, address } = $derived(order.details);
</script>

<div role="alert">
  <svg viewBox="0 0 48 48" width="56" height="56" aria-hidden="true">
    <circle cx="24" cy="24" r="22" />
    <path d="m15 25 6 6 12-13" />
  </svg>
  <h3>Thank you, {name}</h3>
  <p>Order {order.number} will reach {address.city} in {order.days}.</p>
  <button onclick={onclose}>Start a new order</button>
</div>

<style>
  div {
    display: grid;
    place-content: center;
    justify-items: center;
    gap: 0.5rem;
    padding-block: 2rem;
    text-align: center;
    overflow-wrap: anywhere;
  }

  circle {
    fill: var(--success);
  }

  path {
    fill: none;
    stroke: white;
    stroke-width: 3;
    stroke-linecap: round;
    stroke-linejoin: round;
  }

  h3 {
    font-size: 1.15rem;
  }

  p {
    margin-bottom: 0.5rem;
    color: var(--muted);
  }
</style>
