<script setup lang="ts">
import { field } from '@crosstore/core';
import { useStore } from '@crosstore/vue';
import { cards, idsIn, type Column } from '../board/cards';
import { addTypedCard, newTitles } from '../board/draft';
import { allowDrop, drop } from '../board/drag';
import BoardCard from './BoardCard.vue';

const { column } = defineProps<{ column: Column }>();

const ids = useStore(cards, (all) => idsIn(all, column));
const title = useStore(field(newTitles, column));
</script>

<template>
  <section
    class="column"
    :aria-label="column"
    tabindex="-1"
    @dragover="allowDrop"
    @drop="drop($event, column)"
  >
    <h2>
      {{ column }} <span>{{ ids.length }}</span>
    </h2>
    <ul>
      <BoardCard v-for="id in ids" :id :key="id" />
    </ul>
    <form @submit.prevent="addTypedCard(column)">
      <input v-model="title" aria-label="Add a card" placeholder="+ Add a card" />
    </form>
  </section>
</template>
