<script setup lang="ts">
import { useStore } from '@crosstore/vue';
import { columns } from '../board/cards';
import { isLoaded } from '../board/connection';
import BoardColumn from './BoardColumn.vue';
import Toolbar from './Toolbar.vue';

const hasBoard = useStore(isLoaded);
</script>

<template>
  <Toolbar />
  <main v-if="hasBoard">
    <BoardColumn v-for="column in columns" :key="column" :column />
  </main>
</template>
