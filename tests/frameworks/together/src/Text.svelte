<script>
  import { useStore } from '@crosstore/svelte';

  const { store, selector, show } = $props();
  const value = $derived(useStore(store, selector));
</script>

{show($value)}
