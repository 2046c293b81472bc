import { listen, type Readable } from '@crosstore/core';

export function gather<T>(store: Readable<T>, ms: number, send: (values: T[]) => void): () => void {
  const values: T[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;

  function flush(): void {
    clearTimeout(timer);
    if (values.length) send(values.splice(0));
  }
  const stop = listen(store, (value) => {
    if (values.push(value) === 1) timer = setTimeout(flush, ms);
  });
  return () => {
    stop();
    flush();
  };
}
