<script>
  import { useStore } from '@crosstore/svelte';
  import Item from './Item.svelte';

  const { ids, listed, itemOf, show } = $props();
  const itemIds = $derived(useStore(ids));
</script>

{#each listed(itemIds.current) as id (id)}<Item {itemOf} {id} {show} />{/each}
