<script setup lang="ts">
import { useStore } from '@crosstore/vue';
import { orders, search, tab, type Tab } from '../../stores';

const tabs: Tab[] = ['All', 'Open', 'Past'];
const currentTab = useStore(tab);
const text = useStore(search);
const isLoading = useStore(orders, (state) => state.status === 'loading');
</script>

<template>
  <div class="filters">
    <div class="tabs">
      <button
        v-for="name in tabs"
        :key="name"
        :aria-pressed="name === currentTab"
        @click="currentTab = name"
      >
        {{ name }}
      </button>
    </div>
    <input v-model="text" type="search" aria-label="Search" placeholder="Search by tea or number" />
    <button :disabled="isLoading" @click="orders.refresh()">Refresh</button>
  </div>
</template>
