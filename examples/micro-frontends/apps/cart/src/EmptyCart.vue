<template>
  <div class="empty">
    <svg viewBox="0 0 48 48" width="56" height="56" aria-hidden="true">
      <path d="M11 17h26l2 23H9zM18 22v-8a6 6 0 0 1 12 0v8" />
    </svg>
    <h3>Your cart is empty</h3>
    <p>Add something from the catalogue.</p>
  </div>
</template>

<style scoped>
.empty {
  align-self: center;
  text-align: center;
}

svg {
  fill: none;
  stroke: var(--control-line);
  stroke-width: 1.5;
  stroke-linecap: round;
  stroke-linejoin: round;
}

p {
  color: var(--muted);
}
</style>
