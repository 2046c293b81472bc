<script setup lang="ts">
import { useStore } from '@crosstore/vue';
import { actions } from 'astro:actions';
import { cart, lines, total } from '../stores';

const shown = useStore(lines);
const sum = useStore(total);

/** The page shows the change at once, and the server's cart follows. */
async function remove(id: string): Promise<void> {
  cart.update((ids) => ids.filter((other) => other !== id));
  cart.set(await actions.removeTea.orThrow({ id }));
}
</script>

<template>
  <p v-if="!shown.length" class="muted">Your cart is empty.</p>
  <template v-else>
    <ul>
      <li v-for="{ id, name, price, quantity } in shown" :key="id">
        <span>{{ name }}</span>
        <span class="muted">{{ quantity }} × €{{ price }}</span>
        <button class="quiet" :aria-label="`Remove ${name}`" @click="remove(id)">Remove</button>
      </li>
    </ul>
    <p class="total">
      <span>Total</span>
      <strong>€{{ sum }}</strong>
    </p>
  </template>
</template>
