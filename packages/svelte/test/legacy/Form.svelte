<script>
  // `form` is a core store, or what `useStore` made of one.
  export let form;
  export let sizes;

  export function run(job) {
    job({
      move: (city) => ($form.address.city = city),
      count: () => $form.count++,
      tag(tag) {
        $form.tags.push(tag);
        $form = $form;
      },
    });
  }
</script>

<input name="city" bind:value={$form.address.city} />
{#each $form.rows as row (row.id)}
  <input name="row{row.id}" bind:value={row.text} />
{/each}
{#each ['a', 'b'] as tag (tag)}
  <input name={tag} type="checkbox" value={tag} bind:group={$form.tags} />
{/each}
<select name="size" bind:value={$form.size}>
  {#each sizes as size (size.label)}<option value={size}>{size.label}</option>{/each}
</select>
<output>{$form.address.city} {$form.count} {$form.tags}</output>
