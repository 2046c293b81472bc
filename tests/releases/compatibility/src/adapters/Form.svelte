<script>
  const { useStore, store } = $props();
  const form = $derived(useStore(store));
</script>

<input bind:value={$form.address.city} />
