import { hydrate } from 'solid-js/web';
import { island } from '../island.js';
import { Page } from './Page.jsx';

export const { start, texts } = island('solid', (container, props) =>
  hydrate(() => <Page {...props} />, container),
);
