<script>
  import { useStore } from '@crosstore/svelte';

  export let store, id, show;
  $: text = useStore(store, (rows) => rows[id].text);
</script>

<li>{show($text)}</li>
