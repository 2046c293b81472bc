<script setup lang="ts">
import { useStore } from '@crosstore/vue';
import { onBeforeUpdate, onUpdated, useTemplateRef } from 'vue';
import { cart, cartSaved } from '../../../contract';
import CartLine from './CartLine.vue';
import DeliveryProgress from './DeliveryProgress.vue';
import EmptyCart from './EmptyCart.vue';
import UndoRedo from './UndoRedo.vue';

const state = useStore(cart);
// Until its owner has loaded, the contract reads as an empty cart.
const isProvided = useStore(cart.provided);
const isSaved = useStore(cartSaved);

// A focused button goes with its line, so keep the keyboard's place in the cart.
const root = useTemplateRef('root');
const hasFocus = () => Boolean(root.value?.contains(document.activeElement));
let hadFocus = false;
onBeforeUpdate(() => (hadFocus = hasFocus()));
onUpdated(() => hadFocus && !hasFocus() && root.value?.focus());

// When a click removes a line, the second click of a double-click lands on the line that moves up.
let firstTarget: EventTarget | null;
function ignoreStrayClick(click: MouseEvent) {
  if (click.detail < 2) firstTarget = click.target;
  else if (click.target !== firstTarget) click.stopPropagation();
}
</script>

<template>
  <div ref="root" class="cart" tabindex="-1" @click.capture="ignoreStrayClick">
    <template v-if="isProvided">
      <ul v-if="state.lines.length">
        <CartLine v-for="line in state.lines" :key="line.id" :line :limit="state.limit" />
      </ul>
      <EmptyCart v-else />
      <p v-if="!isSaved" role="alert">
        This browser could not keep your cart, so it may be gone when you come back.
      </p>
      <UndoRedo />
      <DeliveryProgress />
    </template>
    <p v-else>Waiting for your cart…</p>
  </div>
</template>

<style scoped>
.cart {
  display: grid;
  grid-template: 1fr auto auto / minmax(0, 1fr);
  gap: 0.6rem;
}

p {
  place-self: center;
  color: var(--muted);
}
p[role='alert'] {
  color: var(--danger);
}
</style>
