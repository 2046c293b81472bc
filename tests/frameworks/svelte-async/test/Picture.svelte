<script>
  import { useStore } from '@crosstore/svelte';
  import { untrack } from 'svelte';

  const { store } = $props();
  const theme = untrack(() => useStore(store));
</script>

<img src="/{theme.current}.png" alt={$theme} />
