<script setup lang="ts">
import { emptyMessage, visibleIds } from '@crosstore/example-todo-model';
import { useStore } from '@crosstore/vue';
import TodoRow from './TodoRow.vue';

const ids = useStore(visibleIds);
const message = useStore(emptyMessage);
</script>

<template>
  <ul v-if="ids.length" class="todos">
    <TodoRow v-for="id in ids" :id="id" :key="id" />
  </ul>
  <p v-else class="empty">{{ message }}</p>
</template>
