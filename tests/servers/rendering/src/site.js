// The page that the browser tests hydrate. It runs no app by itself: each test picks the order.

import { dehydrateStores, withScope } from '@crosstore/core/server';
import express from 'express';
import { join } from 'node:path';
import { generateHydrationScript } from 'solid-js/web';
import { react, solid, svelte, vue } from '../dist/server/renderers.js';
import { page } from './page-stores.js';
import { show } from './stores.js';

const atOnce = { react: react.toString, vue: vue.toString, solid: solid.toString };
const suspending = { react: react.toNodeStream, vue: vue.toString, solid: solid.toNodeStream };

const app = express();
app.use(express.static(join(import.meta.dirname, '../dist')));
app.use((_request, _response, next) => withScope(next));

app.get('/', async (request, response) => {
  const { visitor, suspends } = request.query;
  const { theme, orders } = page.sent;
  theme.set('light');
  page.signIn(visitor);
  if (!suspends) await orders.settled();

  const props = { stores: page.shown, show, awaited: suspends && orders };
  const renderers = {
    ...(suspends ? suspending : atOnce),
    svelte: () => orders.settled().then(() => svelte.toString(props)),
  };
  const islands = await Promise.all(
    Object.entries(renderers).map(
      async ([id, render]) =>
        `<div id="${id}" ${suspends ? 'data-suspends' : ''}>${await render(props)}</div>`,
    ),
  );
  response.send(`<!doctype html>
    <link rel="icon" href="data:,">
    ${generateHydrationScript()}
    ${islands.join('')}
    <script id="stores" type="application/json">${dehydrateStores(page.sent)}</script>
    <footer>The end</footer>`);
});

const server = app.listen(Number(process.env.PORT ?? 0), '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${server.address().port}/`);
});
