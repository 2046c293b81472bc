<script setup lang="ts">
import { columns } from '../board/cards';
import BoardColumn from './BoardColumn.vue';
import Toolbar from './Toolbar.vue';
</script>

<template>
  <Toolbar />
  <main>
    <BoardColumn v-for="column in columns" :key="column" :column />
  </main>
</template>
