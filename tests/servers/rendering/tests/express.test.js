import { createStore } from '@crosstore/core';
import { withScope } from '@crosstore/core/server';
import express from 'express';
import { AsyncResource } from 'node:async_hooks';
import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';

const user = createStore('nobody');
const note = createStore('none');

const app = express();
// Like a session store on one connection: whoever opened it calls everybody's `next`.
const waiting = [];
app.use('/queued', (_request, _response, next) => {
  if (waiting.push(next) > 1) return;
  const answerAll = () => waiting.splice(0).forEach((resume) => resume());
  withScope(() => once(app, 'answer').then(answerAll));
});
app.use((_request, _response, next) => withScope(next));
app.use(express.json());
app.use(async (request, _response, next) => {
  if (request.query.user) user.set(request.query.user);
  await setTimeout(5);
  next();
});
app.post('/note', async (request, response) => {
  note.set(request.body.note);
  await setTimeout(5);
  response.send(`${user.get()}: ${note.get()}`);
});
app.get(['/user', '/queued'], (_request, response) => response.send(user.get()));
app.get('/fail', () => Promise.reject(new Error('Failed')));
app.post('/upload', (request, response) => {
  const answer = () => response.end(user.get());
  request.on('end', request.query.bind ? AsyncResource.bind(answer) : answer).resume();
  response.flushHeaders();
});
app.use((error, _request, response, _next) => {
  response.status(500).send(`${error.message} for ${user.get()}`);
});

let server;
let origin;
beforeAll(async () => {
  await once((server = app.listen(0, '127.0.0.1')), 'listening');
  origin = `http://127.0.0.1:${server.address().port}`;
});
afterAll(() => {
  server.close();
  server.closeAllConnections();
});

const ask = async (path, init) => (await fetch(origin + path, init)).text();

/** Ends the request's body only when the handler has added its listener. */
async function upload(path) {
  const request = httpRequest(origin + path, { method: 'POST' });
  request.write('start');
  const [response] = await once(request, 'response');
  request.end();
  return text(response);
}

test('the scope holds through a body parser, async middleware and the route', async () => {
  const names = Array.from({ length: 100 }, (_, index) => `v${index}`);
  const answers = names.map((name) =>
    ask(`/note?user=${name}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ note: `from ${name}`, padding: 'x'.repeat(80_000) }),
    }),
  );
  expect(await Promise.all(answers)).toEqual(names.map((name) => `${name}: from ${name}`));
  expect([user.get(), note.get()]).toEqual(['nobody', 'none']);
});

test("requests that earlier middleware resumes in one request's scope get their own", async () => {
  const answers = Promise.all([ask('/queued?user=Ada'), ask('/queued?user=Grace')]);
  await vi.waitUntil(() => waiting.length === 2, 10_000);
  app.emit('answer');
  expect(await answers).toEqual(['Ada', 'Grace']);
});

test('the next request on a kept connection starts afresh', async () => {
  for (let round = 0; round < 5; round++) {
    expect(await ask('/user?user=Ada')).toBe('Ada');
    expect(await ask('/user')).toBe('nobody');
  }
});

test('an error handler is in the scope of the request that failed', async () => {
  const answers = await Promise.all([ask('/fail?user=Ada'), ask('/fail?user=Grace')]);
  expect(answers).toEqual(['Failed for Ada', 'Failed for Grace']);
});

test("a listener on the request's stream is in the scope only if it is bound", async () => {
  expect(await upload('/upload?user=Ada')).toBe('nobody');
  expect(await upload('/upload?user=Ada&bind=1')).toBe('Ada');
});
