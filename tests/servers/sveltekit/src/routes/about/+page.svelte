<script>
  import { greeting } from '$lib/stores.js';

  const { data } = $props();
</script>

<h1>{$greeting}</h1>
<p>{data.onServer}</p>
