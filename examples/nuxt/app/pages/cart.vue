<script setup lang="ts">
import { note } from '#shared/stores';
import { useStore } from '@crosstore/vue';

const text = useStore(note);
</script>

<template>
  <div>
    <h1>Your cart</h1>
    <CartLines />
    <label>
      Gift note <span class="muted">(kept in this browser)</span>
      <input v-model="text" />
    </label>
  </div>
</template>
