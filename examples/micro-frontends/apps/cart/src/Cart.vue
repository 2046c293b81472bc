<script setup lang="ts">
import { useStore } from '@crosstore/vue';
import { useTemplateRef } from 'vue';
import { cart, setQuantity } from '../../../contract';
import CartLine from './CartLine.vue';
import DeliveryProgress from './DeliveryProgress.vue';
import EmptyCart from './EmptyCart.vue';
import UndoRedo from './UndoRedo.vue';

// The list renders when a line comes or goes. Each line follows its own quantity.
const ids = useStore(cart.keys);
const root = useTemplateRef('root');

function change(id: string, quantity: number) {
  // The focused button goes with its line, so keep the keyboard's place in the cart.
  if (quantity === 0) root.value?.focus();
  setQuantity(id, quantity);
}
</script>

<template>
  <div ref="root" class="cart" tabindex="-1">
    <ul v-if="ids.length">
      <CartLine v-for="id in ids" :id :key="id" @change="change(id, $event)" />
    </ul>
    <EmptyCart v-else />
    <UndoRedo />
    <DeliveryProgress />
  </div>
</template>

<style scoped>
.cart {
  display: grid;
  grid-template: 1fr auto auto / minmax(0, 1fr);
  gap: 0.6rem;
}
</style>
