import Reader from './legacy/Reader.svelte';
import { major } from './version';

// In a variable, as Vite must not look for it in Svelte 4.
const renderer = 'svelte/server';

export const driver = {
  major,
  async render(props) {
    if (major === 4) return Reader.render(props).html;
    const { render } = await import(/* @vite-ignore */ renderer);
    return render(Reader, { props }).body;
  },
};
