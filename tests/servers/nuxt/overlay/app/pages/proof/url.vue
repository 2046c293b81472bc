<script>
import { createStore } from '@crosstore/core';
import { bindUrl } from '@crosstore/core/url';

const page = createStore(1);
bindUrl(page, 'page', { history: 'push' });
if (import.meta.client) page.subscribe((number) => (globalThis.pagesSeen ??= []).push(number));
</script>

<script setup>
import { useStore } from '@crosstore/vue';

const shown = useStore(page);
const next = () => page.update((number) => number + 1);
</script>

<template>
  <div>
    <button @click="next">Page {{ shown }}</button>
    <NuxtLink to="/proof/static/a">a</NuxtLink>
  </div>
</template>
