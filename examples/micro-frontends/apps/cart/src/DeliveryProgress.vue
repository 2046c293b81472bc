<script setup lang="ts">
import { useStore } from '@crosstore/vue';
import { computed } from 'vue';
import { formatPrice } from '../../../common/money';
import { cart, customer } from '../../../contract';

const subtotal = useStore(cart, ({ totals }) => totals.subtotal);
const goal = useStore(cart, ({ freeDeliveryFrom }) => freeDeliveryFrom);
const place = useStore(customer, ({ address }) => address.city.trim());

const message = computed(() => {
  const missing = goal.value - subtotal.value;
  const delivery = place.value ? `standard delivery to ${place.value}` : 'standard delivery';
  return missing > 0
    ? `${formatPrice(missing)} more for free ${delivery}`
    : `You get free ${delivery}`;
});
</script>

<template>
  <label>
    {{ message }}
    <progress :value="subtotal" :max="goal" />
  </label>
</template>

<style scoped>
label {
  display: grid;
  gap: 0.5rem;
  padding: 0.75rem;
  border-radius: var(--radius);
  background: var(--tint);
  font-size: 0.8rem;
  overflow-wrap: anywhere;
}

progress {
  width: 100%;
  height: 6px;
  overflow: hidden;
  border: 0;
  border-radius: 3px;
  background: var(--line);
  appearance: none;
}

progress::-webkit-progress-bar {
  background: none;
}

progress::-webkit-progress-value {
  background: var(--success);
}

progress::-moz-progress-bar {
  background: var(--success);
}
</style>
