<script setup lang="ts">
import { lines, total } from '#shared/stores';
import { useStore } from '@crosstore/vue';
import { useTemplateRef } from 'vue';
import { changeCart } from '~/utils/change-cart';

const shown = useStore(lines);
const sum = useStore(total);
const section = useTemplateRef('section');

function remove(event: MouseEvent, id: string): void {
  // By the second click of a double click, the next line may be under the pointer.
  if (event.detail > 1) return;
  // The button is about to go, and the focus would go with it.
  section.value?.focus();
  changeCart('DELETE', id);
}
</script>

<template>
  <section ref="section" tabindex="-1" aria-label="Cart">
    <p v-if="!shown.length" class="muted">Your cart is empty.</p>
    <template v-else>
      <ul>
        <li v-for="{ id, name, price, quantity } in shown" :key="id">
          <span>{{ name }}</span>
          <span class="muted">{{ quantity }} × €{{ price }}</span>
          <button class="quiet" :aria-label="`Remove ${name}`" @click="remove($event, id)">
            Remove
          </button>
        </li>
      </ul>
      <p class="total">
        <span>Total</span>
        <strong>€{{ sum }}</strong>
      </p>
    </template>
  </section>
</template>
