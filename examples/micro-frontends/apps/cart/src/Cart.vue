<script setup lang="ts">
import { useStore } from '@crosstore/vue';
import { useTemplateRef } from 'vue';
import { cart, setQuantity } from '../../../contract';
import CartLine from './CartLine.vue';
import DeliveryProgress from './DeliveryProgress.vue';
import EmptyCart from './EmptyCart.vue';

const lines = useStore(cart);
const root = useTemplateRef('root');

function change(id: string, quantity: number) {
  // The focused button goes with its line, so keep the keyboard's place in the cart.
  if (quantity === 0) root.value?.focus();
  setQuantity(id, quantity);
}
</script>

<template>
  <div ref="root" class="cart" tabindex="-1">
    <ul v-if="lines.length">
      <CartLine v-for="line in lines" :key="line.id" :line @change="change(line.id, $event)" />
    </ul>
    <EmptyCart v-else />
    <DeliveryProgress />
  </div>
</template>

<style scoped>
.cart {
  display: grid;
  grid-template: 1fr auto / minmax(0, 1fr);
  gap: 1rem;
}
</style>
