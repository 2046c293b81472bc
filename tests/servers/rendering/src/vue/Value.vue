<script setup>
import { useStore } from '@crosstore/vue';

const props = defineProps(['store', 'show']);
const value = useStore(props.store);
</script>

<template>
  <p :title="show(value)">
    <b v-for="(word, index) in show(value).split(' ')" :key="index">{{ word }}</b>
  </p>
</template>
