<script setup>
defineProps(['title']);
</script>

<template>
  <div>
    <h1>{{ title }}</h1>
    <NuxtLink to="/proof/static/a">a</NuxtLink>
    <NuxtLink to="/proof/static/b">b</NuxtLink>
    <NuxtLink to="/proof/cached/isr">isr</NuxtLink>
    <NuxtLink to="/proof/cached/swr">swr</NuxtLink>
    <ProofSummary />
  </div>
</template>
