<script setup>
import { useStore } from '@crosstore/vue';

const props = defineProps(['text', 'tags']);
const typed = useStore(() => props.text);
const checked = useStore(() => props.tags);
</script>

<template>
  <input v-model="typed" type="text" />
  <input v-for="tag in ['a', 'b']" :key="tag" v-model="checked" type="checkbox" :value="tag" />
</template>
