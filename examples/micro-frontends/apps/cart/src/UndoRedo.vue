<script setup lang="ts">
import { useStore } from '@crosstore/vue';
import { cartHistory } from '../../../contract';

const steps = useStore(cartHistory);
const { undo, redo } = cartHistory.actions;
</script>

<template>
  <!-- A `disabled` button would drop the keyboard's place at the last step. -->
  <div role="group" aria-label="Changes to the cart">
    <button :aria-disabled="!steps.canUndo" aria-keyshortcuts="Control+Z Meta+Z" @click="undo()">
      <svg viewBox="0 0 16 16" aria-hidden="true">
        <path d="M5.5 3 2.5 6l3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H7" />
      </svg>
      Undo
    </button>
    <button
      :aria-disabled="!steps.canRedo"
      aria-keyshortcuts="Control+Shift+Z Meta+Shift+Z"
      @click="redo()"
    >
      <svg viewBox="0 0 16 16" aria-hidden="true">
        <path d="m10.5 3 3 3-3 3m3-3H6a3.5 3.5 0 0 0 0 7h3" />
      </svg>
      Redo
    </button>
  </div>
</template>

<style scoped>
div,
button {
  display: flex;
  align-items: center;
  gap: 0.4rem;
}

button {
  min-height: calc(var(--control-height) - 6px);
  border-color: var(--line);
  font-size: 0.8rem;
}

svg {
  width: 1rem;
  fill: none;
  stroke: currentColor;
  stroke-width: 1.5;
  stroke-linecap: round;
  stroke-linejoin: round;
}
</style>
