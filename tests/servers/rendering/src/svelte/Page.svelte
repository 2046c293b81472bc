<script>
  import Value from './Value.svelte';

  const { stores, show } = $props();
</script>

<div>
  {#each stores as store (store)}<Value {store} {show} />{/each}
</div>
