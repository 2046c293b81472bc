<script>
  import { useStore } from '@crosstore/svelte';
  import { untrack } from 'svelte';

  const { store, id, show } = $props();
  const text = untrack(() => useStore(store, (rows) => rows[id].text));
</script>

<li>{show(text.current)}</li>
