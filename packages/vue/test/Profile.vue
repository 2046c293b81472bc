<script setup>
import { useMutable } from '@crosstore/vue';
import { onUpdated } from 'vue';
import Todo from './Todo.vue';

const props = defineProps(['store', 'updated']);
const form = useMutable(() => props.store);
onUpdated(() => props.updated?.('profile'));
</script>

<template>
  <form>
    <input v-model="form.address.city" name="city" />
    <input v-model="form.roles" name="admin" type="checkbox" value="admin" />
    <output>{{ form.address.city }}</output>
    <Todo v-for="todo in form.todos" :key="todo.id" :todo :updated />
  </form>
</template>
