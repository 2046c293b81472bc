import { browserConfig } from '@crosstore/browser-kit';

// Each project is named after its folder in examples/.
export default browserConfig({
  projects: ['react', 'vue', 'svelte', 'solid'].map((name) => ({ name })),
});
