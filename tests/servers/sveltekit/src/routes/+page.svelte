<script>
  import { resolve } from '$app/paths';
  import { greeting, orders, visitor } from '$lib/stores.js';
  import { useStore } from '@crosstore/svelte';

  const loaded = useStore(orders);
  const firstName = useStore(visitor).current;
</script>

<h1>{$greeting}</h1>
<p>{loaded.current.value}</p>
<output>{firstName}</output>
<button onclick={() => visitor.set('Alan')}>Rename</button>
<a href={resolve('/about')}>About</a>
