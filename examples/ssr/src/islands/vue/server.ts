import { createSSRApp } from 'vue';
import { renderToString } from 'vue/server-renderer';
import Filters from './Filters.vue';

export const render = (): Promise<string> => renderToString(createSSRApp(Filters));
