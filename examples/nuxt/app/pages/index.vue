<script setup lang="ts">
import { cart } from '#shared/stores';
import { teas } from '#shared/teas';

async function add(id: string): Promise<void> {
  cart.set(await $fetch<string[]>(`/api/cart/${id}`, { method: 'POST' }));
}
</script>

<template>
  <div>
    <h1>Teas</h1>
    <ul>
      <li v-for="{ id, name, price } in teas" :key="id">
        <span>{{ name }}</span>
        <span class="muted">€{{ price }}</span>
        <button :aria-label="`Add ${name}`" @click="add(id)">Add</button>
      </li>
    </ul>
  </div>
</template>
