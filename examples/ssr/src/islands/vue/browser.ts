import { createSSRApp } from 'vue';
import Filters from './Filters.vue';

export function start(container: HTMLElement): void {
  createSSRApp(Filters).mount(container);
}
