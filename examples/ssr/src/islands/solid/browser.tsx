/** @jsxImportSource solid-js */
import { hydrate } from 'solid-js/web';
import { Overview } from './Overview';

export function start(container: HTMLElement): void {
  hydrate(() => <Overview />, container);
}
