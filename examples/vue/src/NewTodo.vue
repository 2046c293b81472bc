<script setup lang="ts">
import { addTodo } from '@crosstore/example-todo-model';
import { ref } from 'vue';

const text = ref('');

function submit() {
  addTodo(text.value);
  text.value = '';
}
</script>

<template>
  <form class="new-todo" @submit.prevent="submit">
    <input
      v-model="text"
      aria-label="New todo"
      autocomplete="off"
      placeholder="What needs doing?"
    />
    <button>Add</button>
  </form>
</template>
