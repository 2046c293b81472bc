<script setup lang="ts">
import { useStore } from '@crosstore/vue';
import { ref } from 'vue';
import { addCard, cards, idsIn, type Column } from '../board/cards';
import { allowDrop, drop } from '../board/drag';
import BoardCard from './BoardCard.vue';

const { column } = defineProps<{ column: Column }>();

const ids = useStore(cards, (all) => idsIn(all, column));
const title = ref('');

function submit() {
  addCard(column, title.value);
  title.value = '';
}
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
    <form @submit.prevent="submit">
      <input v-model="title" aria-label="Add a card" placeholder="+ Add a card" />
    </form>
  </section>
</template>
