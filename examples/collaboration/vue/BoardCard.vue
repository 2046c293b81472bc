<script setup lang="ts">
import { useStore } from '@crosstore/vue';
import { computed } from 'vue';
import {
  cards,
  editCard,
  moveCard,
  neighboursOf,
  removeCard,
  shown,
  teams,
  toggleVote,
} from '../board/cards';
import { clashesOf } from '../board/clashes';
import { draft, onTitleKey, typeTitle } from '../board/draft';
import { startDrag } from '../board/drag';
import { voter } from './device';

const { id } = defineProps<{ id: string }>();

const card = useStore(() => cards.item(id));
const typed = useStore(draft, (each) => (each?.id === id ? each.text : undefined));
const title = computed({
  get: () => typed.value ?? shown(card.value!.title),
  set: (text) => typeTitle(card.value!, text),
});
const team = computed({
  get: () => shown(card.value!.team),
  set: (team) => editCard(id, 'team', team),
});
const neighbours = computed(() => neighboursOf(shown(card.value!.column)));
const votes = computed(() => Object.keys(card.value!.votes).length);
</script>

<template>
  <li
    v-if="card"
    :id
    class="card"
    :aria-label="shown(card.title)"
    tabindex="-1"
    draggable="true"
    @dragstart="startDrag($event, id)"
  >
    <select v-model="team" :class="team" aria-label="Team">
      <option v-for="each in teams" :key="each">{{ each }}</option>
    </select>
    <button class="remove" aria-label="Remove" @click="removeCard(card)">×</button>
    <textarea v-model="title" aria-label="Title" @keydown="onTitleKey" />
    <div
      v-for="{ question, answers } in clashesOf(card)"
      :key="question"
      class="clash"
      role="alert"
    >
      {{ question }}
      <button v-for="{ label, choose } in answers" :key="label" @click="choose">{{ label }}</button>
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
