<script>
  import { useStore } from '@crosstore/svelte';

  export let first, second, show;
  const a = useStore(first);
  const b = useStore(second);
</script>

<output>{show($a, $b)}</output>
