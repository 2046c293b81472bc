import { render as renderComponent } from 'svelte/server';
import Details from './Details.svelte';

export const render = (): string => renderComponent(Details).body;
