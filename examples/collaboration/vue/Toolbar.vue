<script setup lang="ts">
import { useStore } from '@crosstore/vue';
import { history } from '../board/cards';
import { devices, online, status, statusTexts } from '../board/connection';

const here = useStore(devices);
const isOnline = useStore(online);
const state = useStore(status);
const canUndo = useStore(history.canUndo);
const canRedo = useStore(history.canRedo);
</script>

<template>
  <header>
    <h1>Launch board</h1>
    <ul class="people" aria-label="On this board">
      <li v-for="{ id, name, hue } in here" :key="id" :title="name" :style="{ '--hue': hue }">
        {{ name[0] }}
      </li>
    </ul>
    <button :aria-disabled="!canUndo" @click="history.undo">Undo</button>
    <button :aria-disabled="!canRedo" @click="history.redo">Redo</button>
    <label class="switch">
      <input v-model="isOnline" type="checkbox" role="switch" />
      Online
    </label>
  </header>
  <p class="status" :class="state" role="status">{{ statusTexts[state] }}</p>
</template>
