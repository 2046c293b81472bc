import { svelte } from '@sveltejs/vite-plugin-svelte';
import { appConfig } from '../app-config.ts';

export default appConfig('checkout', 'src/main.ts', svelte());
