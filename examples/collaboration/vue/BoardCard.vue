<script setup lang="ts">
import { useStore } from '@crosstore/vue';
import { computed, ref } from 'vue';
import {
  cards,
  editCard,
  moveCard,
  neighboursOf,
  renameCard,
  teams,
  toggleVote,
} from '../board/cards';
import { drop, startDrag } from '../board/drag';
import { device } from './device';

const { id } = defineProps<{ id: string }>();

const card = useStore(() => cards.item(id));
/** The title being typed, which a remote edit must not replace, or null. */
const draft = ref<string | null>(null);
const title = computed({
  get: () => draft.value ?? card.value!.title,
  set: (text) => (draft.value = text),
});
const team = computed({ get: () => card.value!.team, set: (team) => editCard(id, { team }) });
const neighbours = computed(() => neighboursOf(card.value!.column));

function save() {
  if (draft.value !== null) renameCard(id, draft.value);
  draft.value = null;
}

function onEnter(event: KeyboardEvent) {
  if (event.isComposing) return;
  event.preventDefault();
  save();
}
</script>

<template>
  <li
    v-if="card"
    class="card"
    :aria-label="card.title"
    draggable="true"
    @dragstart="startDrag($event, id)"
    @drop="drop($event, card.column, id)"
  >
    <select v-model="team" :class="team" aria-label="Team">
      <option v-for="each in teams" :key="each">{{ each }}</option>
    </select>
    <button class="remove" aria-label="Remove" @click="cards.remove(id)">×</button>
    <textarea
      v-model="title"
      aria-label="Title"
      @keydown.enter="onEnter"
      @keydown.esc="draft = null"
      @blur="save"
    />
    <button
      class="vote"
      :aria-label="`Vote (${card.votes.size})`"
      :aria-pressed="card.votes.has(device.name)"
      @click="toggleVote(card, device.name)"
    >
      ▲ {{ card.votes.size }}
    </button>
    <div>
      <button
        aria-label="Move left"
        :disabled="!neighbours[0]"
        @click="moveCard(id, neighbours[0]!)"
      >
        ←
      </button>
      <button
        aria-label="Move right"
        :disabled="!neighbours[1]"
        @click="moveCard(id, neighbours[1]!)"
      >
        →
      </button>
    </div>
  </li>
</template>
