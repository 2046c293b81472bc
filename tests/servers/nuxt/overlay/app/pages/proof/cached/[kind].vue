<script setup>
import { trail } from '#shared/proof/stores';

const { kind } = useRoute().params;
if (kind === 'late-header') useResponseHeader('cache-control').value = 'public, s-maxage=600';
if (kind === 'opt-out') useResponseHeader('cache-control').value = 'private';

await useAsyncData(kind, async () => {
  if (import.meta.server) trail.set(kind);
  return true;
});
</script>

<template>
  <ProofPage :title="kind" />
</template>
