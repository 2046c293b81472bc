<script>
  import { useStore } from '@crosstore/svelte';

  const props = $props();
  const form = $derived(useStore(props.form));
</script>

<input bind:value={$form.address.city} />
