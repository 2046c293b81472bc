<script setup>
import { useStore } from '@crosstore/vue';
import Row from './Row.vue';

const props = defineProps(['store', 'ids', 'show']);
const rowIds = useStore(props.ids);
</script>

<template>
  <ul>
    <Row v-for="id in rowIds" :id :key="id" :store :show />
  </ul>
</template>
