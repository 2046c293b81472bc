<script>
  import { useStore } from '@crosstore/svelte';

  export let itemOf, id, show;
  const item = useStore(itemOf(id));
</script>

<li>{show($item)}</li>
