/** @jsxImportSource solid-js */
import { renderToString } from 'solid-js/web';
import { Overview } from './Overview';

export { generateHydrationScript as head } from 'solid-js/web';

export const render = (): string => renderToString(() => <Overview />);
