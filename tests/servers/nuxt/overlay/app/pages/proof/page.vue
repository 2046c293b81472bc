<script setup>
import { orders } from '#shared/proof/stores';

definePageMeta({ alias: '/proof/cached-page' });
await orders.settled();
</script>

<template>
  <ProofPage title="page" />
</template>
