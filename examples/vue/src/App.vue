<script setup lang="ts">
import { progress } from '@crosstore/example-todo-model';
import { useStore } from '@crosstore/vue';
import NewTodo from './NewTodo.vue';
import TodoList from './TodoList.vue';
import Toolbar from './Toolbar.vue';

const status = useStore(progress);
</script>

<template>
  <header>
    <h1>Todos</h1>
    <span class="badge">Vue</span>
    <p role="status">{{ status }}</p>
  </header>
  <NewTodo />
  <Toolbar />
  <TodoList />
</template>
