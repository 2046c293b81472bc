<script setup>
import Awaiting from './Awaiting.vue';
import Value from './Value.vue';

defineProps(['stores', 'show', 'awaited']);
</script>

<template>
  <Suspense v-if="awaited"><Awaiting :stores :show :awaited /></Suspense>
  <div v-else><Value v-for="(store, index) in stores" :key="index" :store :show /></div>
</template>
