<script setup lang="ts">
import { progress, storageWarning } from '@crosstore/example-todo-model';
import { useStore } from '@crosstore/vue';
import NewTodo from './NewTodo.vue';
import TodoList from './TodoList.vue';
import Toolbar from './Toolbar.vue';

const status = useStore(progress);
const warning = useStore(storageWarning);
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
  <p class="warning" role="alert">{{ warning }}</p>
</template>
