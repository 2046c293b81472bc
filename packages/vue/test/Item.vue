<script setup>
import { useStore } from '@crosstore/vue';

const props = defineProps(['itemOf', 'id', 'show']);
const item = useStore(() => props.itemOf(props.id));
</script>

<template>
  <li>{{ show(item) }}</li>
</template>
