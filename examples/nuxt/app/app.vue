<script setup lang="ts">
import { cart } from '#shared/stores';
import { useStore } from '@crosstore/vue';
import { changeCart } from '~/utils/change-cart';

const count = useStore(cart, (ids) => ids.length);
const error = useStore(changeCart.error);
</script>

<template>
  <header>
    <strong>Leaf &amp; Kettle</strong>
    <NuxtLink to="/">Teas</NuxtLink>
    <NuxtLink to="/cart">Cart ({{ count }})</NuxtLink>
  </header>
  <main>
    <NuxtPage />
    <p v-if="error" class="error" role="alert">Your cart could not be changed. Try again.</p>
  </main>
</template>
