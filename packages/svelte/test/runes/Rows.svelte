<script>
  import { useStore } from '@crosstore/svelte';
  import Row from './Row.svelte';

  const { store, ids, show } = $props();
  const rowIds = $derived(useStore(ids));
</script>

{#each rowIds.current as id (id)}<Row {store} {id} {show} />{/each}
