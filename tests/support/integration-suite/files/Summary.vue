<script setup>
import { useStore } from '@crosstore/vue';
import * as stores from './stores';

const visitor = useStore(stores.visitor);
const orders = useStore(stores.orders, ({ value }) => value);
const badge = useStore(stores.badge);
const trail = useStore(stores.trail);
const greeting = useStore(stores.greeting);
const theme = useStore(stores.theme);
</script>

<template>
  <section>
    <p id="summary">{{ visitor }} | {{ orders }} | {{ badge }}</p>
    <p id="greeting">{{ greeting }}</p>
    <button id="trail" @click="trail += '!'">{{ trail }}</button>
    <button id="theme" :title="theme" @click="theme = 'dark'">{{ theme }}</button>
  </section>
</template>
