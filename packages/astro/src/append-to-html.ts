const CLOSING_TAGS = /(?:<\/body>\s*)?(?:<\/html>\s*)?$/i;
const START_LENGTH = 100;

/** Whether the response has HTML that can be added to. */
export function isHtml({ body, headers }: Response): boolean {
  const type = headers.get('content-type') ?? '';
  return (
    !!body && /^text\/html(;\s*charset=utf-8)?$/i.test(type) && !headers.has('content-encoding')
  );
}

/**
 * Passes an HTML response on as it streams, and adds what `getEnding` returns before the closing
 * tags. That is called with the text's start, in the caller's scope, when all has been rendered.
 */
export function appendToHtml(response: Response, getEnding: (start: string) => string): Response {
  if (!isHtml(response)) return response;

  const { readable, writable } = new TextEncoderStream();
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  const writer = writable.getWriter();

  // A loop keeps the scope. A stream's own callbacks run in that of whoever reads.
  async function copy(): Promise<void> {
    let start = '';
    let held = '';
    for (let part; !(part = await reader.read()).done;) {
      if (start.length < START_LENGTH) start += part.value.slice(0, START_LENGTH);
      const text = held + part.value;
      held = CLOSING_TAGS.exec(text)![0];
      await writer.write(text.slice(0, text.length - held.length));
    }
    await writer.write(getEnding(start) + held);
    await writer.close();
  }
  // The render has failed, or the visitor has left. The other side is told.
  copy().catch((error) => Promise.allSettled([writer.abort(error), reader.cancel(error)]));

  const result = new Response(readable, response);
  result.headers.delete('content-length');
  return result;
}
