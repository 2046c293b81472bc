<script>
  import { useStore } from '@crosstore/svelte';
  import { untrack } from 'svelte';
  import Picture from './Picture.svelte';

  const { store, gate } = $props();
  const theme = untrack(() => useStore(store));
</script>

<img src="/{$theme}.png" alt={$theme} />
{#if await gate}
  <img src="/{$theme}.png" alt={$theme} />
  <img src="/{theme.current}.png" alt={theme.current} />
  <Picture {store} />
{/if}
