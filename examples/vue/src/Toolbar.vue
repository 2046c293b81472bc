<script setup lang="ts">
import {
  clearDone,
  doneCount,
  filter,
  filters,
  hasSamples,
  toggleSamples,
} from '@crosstore/example-todo-model';
import { useStore } from '@crosstore/vue';

const chosen = useStore(filter);
const done = useStore(doneCount);
const isLoaded = useStore(hasSamples);
</script>

<template>
  <div class="toolbar">
    <div role="radiogroup" aria-label="Show">
      <label v-for="name in filters" :key="name">
        <input v-model="chosen" type="radio" autocomplete="off" name="filter" :value="name" />
        {{ name }}
      </label>
    </div>
    <button :aria-disabled="done === 0" @click="clearDone()">Clear done</button>
    <button @click="toggleSamples()">
      {{ isLoaded ? 'Remove sample rows' : 'Load 10,000 rows' }}
    </button>
  </div>
</template>
