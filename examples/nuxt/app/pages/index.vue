<script setup lang="ts">
import { teas } from '#shared/teas';
</script>

<template>
  <div>
    <h1>Teas</h1>
    <ul>
      <li v-for="{ id, name, price } in teas" :key="id">
        <span>{{ name }}</span>
        <span class="muted">€{{ price }}</span>
        <button :aria-label="`Add ${name}`" @click="changeCart('POST', id)">Add</button>
      </li>
    </ul>
  </div>
</template>
