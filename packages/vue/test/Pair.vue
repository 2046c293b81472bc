<script setup>
import { useStore } from '@crosstore/vue';

const props = defineProps(['first', 'second', 'show']);
const a = useStore(props.first);
const b = useStore(props.second);
</script>

<template>
  <output>{{ show(a, b) }}</output>
</template>
