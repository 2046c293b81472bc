import { render } from 'svelte/server';
import Bare from './Bare.svelte';
import Page from './Page.svelte';

export const toString = (props) => render(Page, { props }).body;

export const withoutAdapter = (props) => render(Bare, { props }).body;
