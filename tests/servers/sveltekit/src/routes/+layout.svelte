<script>
  import { markHydration } from '@crosstore/svelte';
  import { onMount } from 'svelte';

  const { children } = $props();
  markHydration();

  let hydrated = $state(false);
  onMount(() => (hydrated = true));
</script>

<main data-hydrated={hydrated}>{@render children()}</main>
