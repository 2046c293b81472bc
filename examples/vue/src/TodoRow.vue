<script setup lang="ts">
import { draftOf, removeTodo, renameTodo, todos, type Draft } from '@crosstore/example-todo-model';
import { useMutable } from '@crosstore/vue';
import { nextTick, ref, useTemplateRef } from 'vue';

const { id } = defineProps<{ id: string }>();

// `v-model="todo.done"` below is an immutable update of this one item.
const todo = useMutable(() => todos.item(id));
/** The text being edited, or null. */
const draft = ref<Draft | null>(null);
const editButton = useTemplateRef('editButton');
const editor = useTemplateRef('editor');

async function edit() {
  draft.value = draftOf(todo.text ?? '');
  await nextTick();
  editor.value?.focus();
}

function save() {
  if (draft.value !== null) renameTodo(id, draft.value);
  draft.value = null;
}

async function returnToRow() {
  draft.value = null;
  await nextTick();
  editButton.value?.focus();
}

function submit() {
  save();
  returnToRow();
}
</script>

<template>
  <li class="todo">
    <input v-model="todo.done" type="checkbox" autocomplete="off" :aria-label="todo.text" />
    <button
      v-if="draft === null"
      ref="editButton"
      class="text"
      :aria-label="`Edit ${todo.text}`"
      @click="edit"
    >
      {{ todo.text }}
    </button>
    <form v-else :data-text="draft.text" @submit.prevent="submit">
      <input
        ref="editor"
        v-model="draft.text"
        class="text"
        aria-label="Todo text"
        autocomplete="off"
        @keydown.esc="returnToRow"
        @blur="save"
      />
    </form>
    <button class="remove" :aria-label="`Remove ${todo.text}`" @click="removeTodo(id)">×</button>
  </li>
</template>
