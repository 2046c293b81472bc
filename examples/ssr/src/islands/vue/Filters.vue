<script setup lang="ts">
import { useStore } from '@crosstore/vue';
import { account, search, tab, type Tab } from '../../stores';

const tabs: Tab[] = ['All', 'Open', 'Past'];
const currentTab = useStore(tab);
const text = useStore(search);
const isLoading = useStore(account, (state) => state.status === 'loading');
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
    <!-- A disabled button would lose the focus. -->
    <button :aria-busy="isLoading" @click="account.refresh()">Refresh</button>
  </div>
</template>
