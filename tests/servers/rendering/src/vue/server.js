import { text } from 'node:stream/consumers';
import { createSSRApp } from 'vue';
import { renderToString, renderToWebStream } from 'vue/server-renderer';
import Page from './Page.vue';

export const toString = (props) => renderToString(createSSRApp(Page, props));

export const toWebStream = (props) => text(renderToWebStream(createSSRApp(Page, props)));
