<script setup lang="ts">
import { formatPrice } from '../../../common/money';
import { cart, type Line } from '../../../contract';

defineProps<{ line: Line; limit: number }>();

const { increase, decrease, remove } = cart.actions;
</script>

<template>
  <li>
    <img :src="line.image" alt="" />
    <div class="about">
      <h3>{{ line.name }}</h3>
      <p>{{ formatPrice(line.total) }}</p>
    </div>
    <div class="stepper">
      <button :aria-label="`One less ${line.name}`" @click="decrease(line.id)">−</button>
      <output :aria-label="`Quantity of ${line.name}`">{{ line.quantity }}</output>
      <button
        :aria-label="`One more ${line.name}`"
        :aria-disabled="line.quantity >= limit"
        @click="increase(line.id)"
      >
        +
      </button>
    </div>
    <button class="remove" :aria-label="`Remove ${line.name}`" @click="remove(line.id)">×</button>
  </li>
</template>

<style scoped>
li {
  display: flex;
  align-items: center;
  gap: 0.25rem;
  padding-block: 0.6rem;
  border-top: 1px solid var(--line);
}

img {
  width: 3.25rem;
  height: 3.25rem;
  margin-right: 0.5rem;
  border-radius: var(--radius);
  object-fit: cover;
}

.about {
  flex: 1;
}

.about p,
.remove {
  color: var(--muted);
}

.stepper {
  display: flex;
  align-items: center;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}

output {
  min-width: 1.25rem;
  font-weight: 600;
  text-align: center;
}

button {
  flex: none;
  width: 2rem;
  min-height: calc(var(--control-height) - 4px);
  padding: 0;
  border: 0;
  font-size: 1.05rem;
  font-weight: 400;
}
</style>
