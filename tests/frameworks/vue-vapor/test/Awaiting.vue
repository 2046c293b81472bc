<script setup vapor>
import { useStore } from '@crosstore/vue';

const props = defineProps(['store', 'show']);
await new Promise((resolve) => setTimeout(resolve));
const value = useStore(() => props.store);
</script>

<template>
  <output :title="show(value)">{{ show(value) }}</output>
</template>
