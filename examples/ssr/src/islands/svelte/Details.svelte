<script lang="ts">
  import { useStore } from '@crosstore/svelte';
  import { formatDate, formatMoney, statusNames, totalOf, type Status } from '../../order';
  import { cancelOrder, selected } from '../../stores';

  const steps: Status[] = ['packing', 'shipped', 'delivered'];
  const order = useStore(selected);
  const pending = useStore(cancelOrder.pending);
  const error = useStore(cancelOrder.error);
  let attemptedId = $state<string>();
  let panel: HTMLElement;

  function cancel(event: MouseEvent, id: string) {
    // By the second click of a double click, the panel may show the next order.
    if (event.detail > 1) return;
    // The button is about to go, and the focus would go with it.
    panel.focus({ preventScroll: true });
    attemptedId = id;
    cancelOrder(id);
  }
</script>

<div bind:this={panel} tabindex="-1">
  {#if $order}
    <h2>Order {$order.id}</h2>
    <p class="muted">Placed on {formatDate($order.placed)}</p>

    {#if $order.status === 'cancelled'}
      <p class="notice">This order was cancelled, and you were not charged.</p>
    {:else}
      <ol class="steps">
        {#each steps as step, index (step)}
          <li
            class={{ done: index <= steps.indexOf($order.status) }}
            aria-current={step === $order.status ? 'step' : undefined}
          >
            {statusNames[step]}
          </li>
        {/each}
      </ol>
    {/if}

    <ul>
      {#each $order.lines as line (line.name)}
        <li class="line">
          <span class="tin" style:color={line.colour}></span>
          <span class="grow">
            <b>{line.name}</b>
            <small>{line.quantity} × {formatMoney(line.cents)}</small>
          </span>
          <span class="amount">{formatMoney(line.quantity * line.cents)}</span>
        </li>
      {/each}
    </ul>
    <p class="total"><span>Total</span> {formatMoney(totalOf($order))}</p>

    {#if $order.status === 'packing'}
      <button class="cancel" disabled={$pending} onclick={(event) => cancel(event, $order.id)}>
        {$pending ? 'Cancelling…' : 'Cancel order'}
      </button>
      {#if $error instanceof Error && attemptedId === $order.id}
        <p class="notice" role="alert">{$error.message}</p>
      {/if}
    {/if}
  {:else}
    <p class="empty">An order's details appear here.</p>
  {/if}
</div>
