<script>
  import { useStore } from '@crosstore/svelte';
  import { untrack } from 'svelte';

  const { store, selector, equals, show } = $props();
  const value = untrack(() => useStore(store, selector, equals));
  const text = $derived(show(value.current));
</script>

<output title={text}>{text}</output>
