// Preloaded into the server, so that its calls to its own routes fail or hang.
globalThis.fetch = (_url, { signal }) =>
  process.env.FAULT === 'fails'
    ? Promise.resolve(new Response('Closed for stocktaking', { status: 503 }))
    : new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
