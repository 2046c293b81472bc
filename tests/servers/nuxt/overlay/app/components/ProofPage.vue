<script setup>
defineProps(['title']);
</script>

<template>
  <div>
    <h1>{{ title }}</h1>
    <NuxtLink to="/proof/static/a">a</NuxtLink>
    <NuxtLink to="/proof/static/b">b</NuxtLink>
    <ProofSummary />
  </div>
</template>
