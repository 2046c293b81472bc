<script setup>
import { onUpdated, toRef } from 'vue';

const props = defineProps(['todo', 'updated']);
const item = toRef(props, 'todo');
onUpdated(() => props.updated?.(item.value.id));
</script>

<template>
  <label>{{ item.text }}<input v-model="item.text" :name="item.id" /></label>
</template>
