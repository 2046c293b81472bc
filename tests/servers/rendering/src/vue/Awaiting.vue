<script setup>
import { useStore } from '@crosstore/vue';
import Value from './Value.vue';

const props = defineProps(['stores', 'show', 'awaited']);
await props.awaited.settled();
// Called after the await, where Vue has had to restore the current component.
const first = useStore(props.stores[0]);
</script>

<template>
  <div :data-first="show(first)">
    <Value v-for="(store, index) in stores" :key="index" :store :show />
  </div>
</template>
