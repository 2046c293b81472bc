<script setup>
import { useStore } from '@crosstore/vue';
import Item from './Item.vue';

const props = defineProps(['ids', 'listed', 'itemOf', 'show']);
const itemIds = useStore(props.ids);
</script>

<template>
  <ul>
    <Item v-for="id in listed(itemIds)" :id :key="id" :item-of :show />
  </ul>
</template>
