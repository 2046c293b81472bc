import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { patch } from '@crosstore/core';
import { expect, onTestFinished, test, vi } from 'vitest';
import { codeBlocks } from './code-blocks';

const PAGE_SIZE = 2;
const issue = (id: string, votes: number) => ({ id, title: id, status: 'open', votes });
const until = (check: () => void) => vi.waitFor(check, { timeout: 30_000, interval: 5 });

/** Runs the guide against a server that refuses an empty title. */
async function openPage() {
  const rows = new Map([issue('a', 1), issue('b', 3), issue('c/d', 2)].map((row) => [row.id, row]));
  const writes: string[] = [];
  let stream: ServerResponse;
  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url!, 'http://127.0.0.1');
    if (pathname === '/api/pushes') {
      stream = response.writeHead(200, { 'content-type': 'text/event-stream' });
      return stream.flushHeaders();
    }
    if (request.method === 'GET') {
      const start = Number(searchParams.get('page')) * PAGE_SIZE;
      return response.end(JSON.stringify([...rows.values()].slice(start, start + PAGE_SIZE)));
    }
    const id = decodeURIComponent(pathname.split('/')[3]!);
    const body = await text(request);
    writes.push(`${request.method} ${id}`);
    if (request.method === 'DELETE') rows.delete(id);
    else if (JSON.parse(body).title) rows.set(id, JSON.parse(body));
    else response.statusCode = 422;
    response.end(body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');

  // Node has no page whose address a path could be relative to.
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const { fetch, EventSource } = globalThis;
  vi.stubGlobal('fetch', (path: string, options: RequestInit) => fetch(origin + path, options));
  vi.stubGlobal('EventSource', function (path: string) {
    return new EventSource(origin + path);
  });
  vi.resetModules();
  const page: any = {};
  for (const { specifier } of codeBlocks('lists')) Object.assign(page, await import(specifier));
  onTestFinished(() => {
    page.pushes.close();
    server.close().closeAllConnections();
    vi.unstubAllGlobals();
  });
  await until(() => expect(stream).toBeDefined());
  await page.loadPage(0);

  return {
    ...page,
    rows,
    writes,
    push: (id: string, issue?: object) =>
      stream.write(`data: ${JSON.stringify({ id, issue })}\n\n`),
    saved: () => until(() => expect(page.saving.size).toBe(0)),
  };
}

test('pages and pushes fill the views, and are neither undo steps nor sent back', async () => {
  const { shown, status, doneCount, history, loadPage, push, saving, writes } = await openPage();
  expect(shown.keys.get()).toEqual(['b', 'a']);
  await loadPage(1);
  expect(shown.keys.get()).toEqual(['b', 'c/d', 'a']);

  push('a', { ...issue('a', 1), status: 'done' });
  push('b');
  await until(() => expect(shown.keys.get()).toEqual(['c/d']));
  status.set('done');
  expect([shown.keys.get(), doneCount.get()]).toEqual([['a'], 1]);
  expect([history.canUndo.get(), saving.size, writes]).toEqual([false, 0, []]);
});

test('an edit shows at once, and a refused one alone is rolled back', async () => {
  const { issues, problem, rows, saved } = await openPage();
  patch(issues.item('a'), { title: '' });
  for (const votes of [4, 5, 6]) patch(issues.item('b'), { votes });
  expect(issues.get()).toEqual([{ ...issue('a', 1), title: '' }, issue('b', 6)]);
  await saved();
  expect(issues.get()).toEqual([issue('a', 1), issue('b', 6)]);
  expect(rows.get('b')).toEqual(issue('b', 6));
  expect(problem.get()).toBe('Your change was not saved.');
});

test('undo and redo reach the server, and spare what others changed', async () => {
  const { issues, history, loadPage, push, rows, saved, writes } = await openPage();
  await loadPage(1);
  patch(issues.item('a'), { title: 'mine', votes: 7 });
  await saved();
  issues.remove('c/d');
  await saved();
  expect(rows.has('c/d')).toBe(false);
  push('a', { ...issue('a', 8), title: 'mine' });
  await until(() => expect(issues.item('a').get().votes).toBe(8));

  history.jump(-2);
  await saved();
  expect([rows.get('a'), rows.get('c/d')]).toEqual([issue('a', 8), issue('c/d', 2)]);
  history.redo();
  await saved();
  expect(rows.get('a').title).toBe('mine');
  expect(writes.sort()).toEqual(['DELETE c/d', 'PUT a', 'PUT a', 'PUT a', 'PUT c/d']);
});
