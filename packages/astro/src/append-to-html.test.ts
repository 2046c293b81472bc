import { expect, test } from 'vitest';
import { appendToHtml } from './append-to-html';

const headers = { 'content-type': 'text/html' };
const bytes = (text) => new TextEncoder().encode(text);
const streamed = (source) => new Response(new ReadableStream(source), { headers });

test.each([
  [['<p>é</p></body></html>'], '<p>é</p>END</body></html>'],
  [['<p>a</p></body>', '\n</html>'], '<p>a</p>END</body>\n</html>'],
  [['<script>"</body>', '"</script>'], '<script>"</body>"</script>END'],
  [['<p>', 'a'], '<p>aEND'],
])('adds the ending to %j', async (chunks, expected) => {
  const response = streamed({
    start: (stream) => (chunks.forEach((chunk) => stream.enqueue(bytes(chunk))), stream.close()),
  });
  expect(await appendToHtml(response, () => 'END').text()).toBe(expected);
});

test('keeps the status and the cookies, and drops the length', () => {
  const all = [...Object.entries(headers), ['set-cookie', 'a=1'], ['set-cookie', 'b=2']];
  const response = new Response('a', { status: 404, headers: [...all, ['content-length', '1']] });
  const result = appendToHtml(response, () => 'END');
  expect([result.status, [...result.headers]]).toEqual([404, all]);
});

test.each([
  new Response('{}', { headers: { 'content-type': 'application/json' } }),
  new Response('a', { headers: { ...headers, 'content-encoding': 'gzip' } }),
  new Response(null, { status: 304, headers }),
])('leaves alone what is no plain HTML (%#)', (response) => {
  expect(appendToHtml(response, () => 'END')).toBe(response);
});

test('an error in the render or in the ending reaches the reader', async () => {
  const fail = () => {
    throw new Error('failed');
  };
  await expect(appendToHtml(streamed({ pull: fail }), () => '').text()).rejects.toThrow('failed');
  await expect(appendToHtml(new Response('a', { headers }), fail).text()).rejects.toThrow('failed');
});

test('the render is cancelled when the visitor leaves', async () => {
  let cancel;
  const cancelled = new Promise((resolve) => (cancel = resolve));
  const response = streamed({ pull: (stream) => stream.enqueue(bytes('a')), cancel });
  await appendToHtml(response, () => '').body.cancel('left');
  expect(await cancelled).toBe('left');
});
