<script setup>
import { cart } from '#shared/stores';

// The header has shown the cart by now.
cart.set(['assam']);
</script>

<template>
  <h1>late</h1>
</template>
