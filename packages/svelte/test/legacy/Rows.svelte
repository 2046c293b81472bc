<script>
  import { useStore } from '@crosstore/svelte';
  import Row from './Row.svelte';

  export let store, ids, show;
  const rowIds = useStore(ids);
</script>

{#each $rowIds as id (id)}<Row {store} {id} {show} />{/each}
