import { createSSRApp } from 'vue';
import { island } from '../island.js';
import Page from './Page.vue';

export const { start, texts } = island('vue', (container, props) =>
  createSSRApp(Page, props).mount(container),
);
