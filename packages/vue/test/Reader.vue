<script setup>
import { useStore } from '@crosstore/vue';

const props = defineProps(['store', 'selector', 'equals', 'show']);
const value = useStore(() => props.store, props.selector, props.equals);
// One call of `show` per render fills both the title and the text.
const printed = { text: '' };
</script>

<template>
  <output :title="printed.text = show(value)">{{ printed.text }}</output>
</template>
