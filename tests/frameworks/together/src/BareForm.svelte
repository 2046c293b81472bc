<script>
  const { form } = $props();
</script>

<input bind:value={$form.address.city} />
