<script setup lang="ts">
import { removeTodo, renameTodo, todos } from '@crosstore/example-todo-model';
import { useMutable } from '@crosstore/vue';
import { nextTick, ref, useTemplateRef } from 'vue';

const { id } = defineProps<{ id: string }>();

// `v-model="todo.done"` below is an immutable update of this one item.
const todo = useMutable(() => todos.item(id));
/** The text being edited, or null. */
const draft = ref<string | null>(null);
const editButton = useTemplateRef('editButton');
const editor = useTemplateRef('editor');

async function edit() {
  draft.value = todo.text ?? '';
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
    <input v-model="todo.done" type="checkbox" :aria-label="todo.text" />
    <button
      v-if="draft === null"
      ref="editButton"
      class="text"
      :aria-label="`Edit ${todo.text}`"
      @click="edit"
    >
      {{ todo.text }}
    </button>
    <form v-else :data-text="draft" @submit.prevent="submit">
      <input
        ref="editor"
        v-model="draft"
        class="text"
        aria-label="Todo text"
        @keydown.esc="returnToRow"
        @blur="save"
      />
    </form>
    <button class="remove" :aria-label="`Remove ${todo.text}`" @click="removeTodo(id)">×</button>
  </li>
</template>
