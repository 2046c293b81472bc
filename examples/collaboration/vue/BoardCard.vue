<script setup lang="ts">
import { useStore } from '@crosstore/vue';
import { computed } from 'vue';
import {
  cards,
  clashingTitles,
  editCard,
  moveCard,
  neighboursOf,
  renameCard,
  teams,
  toggleVote,
} from '../board/cards';
import { draft, onTitleKey, typeTitle } from '../board/draft';
import { startDrag } from '../board/drag';
import { voter } from './device';

const { id } = defineProps<{ id: string }>();

const card = useStore(() => cards.item(id));
const typed = useStore(draft, (each) => (each?.id === id ? each.text : undefined));
const title = computed({
  get: () => typed.value ?? card.value!.titles[0]!.text,
  set: (text) => typeTitle(card.value!, text),
});
const team = computed({ get: () => card.value!.team, set: (team) => editCard(id, { team }) });
const neighbours = computed(() => neighboursOf(card.value!.column));
const choices = computed(() => clashingTitles(card.value!));
const votes = computed(() => Object.keys(card.value!.votes).length);
</script>

<template>
  <li
    v-if="card"
    :id
    class="card"
    :aria-label="card.titles[0]!.text"
    tabindex="-1"
    draggable="true"
    @dragstart="startDrag($event, id)"
  >
    <select v-model="team" :class="team" aria-label="Team">
      <option v-for="each in teams" :key="each">{{ each }}</option>
    </select>
    <button class="remove" aria-label="Remove" @click="editCard(id, { isRemoved: true })">×</button>
    <textarea v-model="title" aria-label="Title" @keydown="onTitleKey" />
    <div v-if="choices.length" class="clash" role="alert">
      Renamed on two devices. Keep:
      <button v-for="text in choices" :key="text" @click="renameCard(id, text, card.titles)">
        {{ text }}
      </button>
    </div>
    <button
      class="vote"
      :aria-label="`Vote (${votes})`"
      :aria-pressed="voter in card.votes"
      @click="toggleVote(card, voter)"
    >
      ▲ {{ votes }}
    </button>
    <div>
      <button
        aria-label="Move left"
        :aria-disabled="!neighbours[0]"
        @click="moveCard(id, neighbours[0])"
      >
        ←
      </button>
      <button
        aria-label="Move right"
        :aria-disabled="!neighbours[1]"
        @click="moveCard(id, neighbours[1])"
      >
        →
      </button>
    </div>
  </li>
</template>
