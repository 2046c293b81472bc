<script>
  import { useStore } from '@crosstore/svelte';
  import Item from './Item.svelte';

  export let ids, listed, itemOf, show;
  const itemIds = useStore(ids);
</script>

{#each listed($itemIds) as id (id)}<Item {itemOf} {id} {show} />{/each}
