<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';

  interface Props extends HTMLInputAttributes {
    label: string;
    value: string;
    error?: string;
  }

  let { label, value = $bindable(), error, ...attributes }: Props = $props();
  const id = $props.id();
</script>

<div>
  <label for={id}>{label}</label>
  <input
    {id}
    bind:value
    required
    aria-invalid={Boolean(error)}
    aria-describedby={error && `${id}-error`}
    {...attributes}
  />
  {#if error}<p id="{id}-error">{error}</p>{/if}
</div>

<style>
  div {
    display: grid;
    align-content: start;
    gap: 0.2rem;
  }

  label,
  p {
    color: var(--muted);
    font-size: 0.78rem;
    font-weight: 500;
  }

  p {
    color: var(--danger);
  }

  input {
    width: 100%;
  }
</style>
