<script setup>
import { pause, trail } from '#shared/proof/stores';

const { letter } = useRoute().params;
// This runs at build time alone. A navigation gets its result, and the store, from the payload.
await useAsyncData(letter, async () => {
  trail.update((letters) => letters + letter);
  await pause();
  return true;
});
</script>

<template>
  <ProofPage :title="letter" />
</template>
