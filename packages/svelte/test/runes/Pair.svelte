<script>
  import { useStore } from '@crosstore/svelte';

  const { first, second, show } = $props();
  const a = $derived(useStore(first));
  const b = $derived(useStore(second));
</script>

<output>{show(a.current, b.current)}</output>
