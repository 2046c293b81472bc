<script setup lang="ts">
import { cart } from '#shared/stores';
import { useStore } from '@crosstore/vue';

const count = useStore(cart, (ids) => ids.length);
</script>

<template>
  <header>
    <strong>Leaf &amp; Kettle</strong>
    <NuxtLink to="/">Teas</NuxtLink>
    <NuxtLink to="/cart">Cart ({{ count }})</NuxtLink>
  </header>
  <main><NuxtPage /></main>
</template>
