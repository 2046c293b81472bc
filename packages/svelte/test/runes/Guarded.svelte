<script>
  const { Scene, onerror, ...props } = $props();
</script>

<svelte:boundary {onerror}>
  <Scene {...props} />
  {#snippet failed()}failed{/snippet}
</svelte:boundary>
