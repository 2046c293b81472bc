<script>
  import { useStore } from '@crosstore/svelte';

  const { store, show } = $props();
  // svelte-ignore state_referenced_locally
  const value = useStore(store);
</script>

<p title={show($value)}>
  {#each show(value.current).split(' ') as word, index (index)}<b>{word}</b>{/each}
</p>
