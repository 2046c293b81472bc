<script>
  import Bare from './Bare.svelte';

  const { stores, show } = $props();
  const first = $derived(stores[0]);
</script>

<p title={show($first)}></p>
{#if stores.length > 1}<Bare stores={stores.slice(1)} {show} />{/if}
