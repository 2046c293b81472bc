<script>
  import { useStore } from '@crosstore/svelte';

  export let store, show;
  export let selector = undefined;
  export let equals = undefined;
  const value = useStore(store, selector, equals);
  $: text = show($value);
</script>

<output title={text}>{text}</output>
