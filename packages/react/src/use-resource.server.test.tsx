import { createStore, resource } from '@crosstore/core';
import { withScope } from '@crosstore/core/server';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { Suspense } from 'react';
import { renderToPipeableStream } from 'react-dom/server';
import { expect, test } from 'vitest';
import { useResource, useStore } from '.';

const name = createStore('nobody');
const orders = resource(name.get, async (owner) => {
  await setTimeout(owner.length % 3);
  if (owner === 'broken') throw new Error('No database');
  return `orders of ${owner}`;
});

const Orders = () => <p>{`${useResource(orders)} for ${useStore(name)}`}</p>;

function request(visitor, onError = (error) => expect.unreachable(error)) {
  return withScope(() => {
    name.set(visitor);
    const body = new PassThrough();
    const page = (
      <main>
        <Suspense fallback="Loading">
          <Orders />
        </Suspense>
      </main>
    );
    const stream = renderToPipeableStream(page, { onShellReady: () => stream.pipe(body), onError });
    return text(body);
  });
}

test('1,000 interleaved streams each resume in their own scope', async () => {
  const visitors = Array.from({ length: 1000 }, (_, index) => `v${index}`);
  const pages = await Promise.all(visitors.map((visitor) => request(visitor)));
  expect(pages.map((page) => page.match(/<p>(.*?)<\/p>/)?.[1])).toEqual(
    visitors.map((visitor) => `orders of ${visitor} for ${visitor}`),
  );
});

test("a failure goes to that stream's onError, which keeps its fallback", async () => {
  const errors: string[] = [];
  const [broken, sound] = await Promise.all([
    request('broken', (error) => void errors.push(error.message)),
    request('Ada'),
  ]);
  expect(errors).toEqual(['No database']);
  expect(broken).toContain('Loading');
  expect(sound).toContain('orders of Ada');
});
