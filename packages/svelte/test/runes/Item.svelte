<script>
  import { useStore } from '@crosstore/svelte';

  const { itemOf, id, show } = $props();
  const item = $derived(useStore(itemOf(id)));
</script>

<li>{show(item.current)}</li>
