<script setup>
import { useStore } from '@crosstore/vue';

const props = defineProps(['store', 'id', 'show']);
const text = useStore(props.store, (rows) => rows[props.id].text);
</script>

<template>
  <li>{{ show(text) }}</li>
</template>
