<script>
  import { markHydration } from '@crosstore/svelte';
  import Reader from './Reader.svelte';

  export let store, show;
  markHydration();
</script>

<Reader {store} {show} />
