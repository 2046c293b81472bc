<script>
  import { useStore } from '@crosstore/svelte';

  const { text, form, log } = $props();
  const query = $derived(useStore(text));
  const adapted = $derived(useStore(form));
  const length = $derived(query.current.length);
  const draft = $state({ city: 'Draft' });

  $effect(() => void log(query.current));
</script>

<input name="query" bind:value={query.current} />
<input name="city" bind:value={$adapted.address.city} />
<input name="draft" bind:value={draft.city} />
<button onclick={() => ($adapted.address = $state.snapshot(draft))}>Save</button>
<output>{length} {adapted.current.address.city}</output>
