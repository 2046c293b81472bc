<script setup>
import { orders } from '#shared/proof/stores';

await orders.settled();
</script>

<template>
  <ProofPage title="page" />
</template>
