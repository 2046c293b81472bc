<script>
  const { useStore, store, selector } = $props();
  const value = $derived(useStore(store, selector));
</script>

{$value}
