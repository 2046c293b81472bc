<script setup lang="ts">
import { useStore } from '@crosstore/vue';
import { catalogue } from '@shop/contracts';
import { computed } from 'vue';
import { useCart } from './store';

const cart = useCart();
const products = useStore(catalogue);

const rows = computed(() =>
  cart.lines.map(({ id, quantity }) => {
    const product = products.value.find((product) => product.id === id);
    return { id, quantity, name: product?.name ?? id, cost: quantity * (product?.price ?? 0) };
  }),
);
const total = computed(() => rows.value.reduce((sum, row) => sum + row.cost, 0));
</script>

<template>
  <h2>Cart <small>Vue and Pinia</small></h2>
  <ul>
    <li v-for="{ id, quantity, name, cost } in rows" :key="id">
      <span>{{ quantity }} × {{ name }}</span>
      <small>€{{ cost }}</small>
      <button :aria-label="`Remove ${name}`" @click="cart.remove(id)">Remove</button>
    </li>
  </ul>
  <p>{{ rows.length ? `Total: €${total}` : 'Your cart is empty.' }}</p>
</template>
