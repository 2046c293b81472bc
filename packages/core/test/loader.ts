/** A loader for `resource` whose requests the test answers. */
export function manualLoader() {
  const calls: {
    source: any;
    signal: AbortSignal;
    resolve(value: unknown): Promise<void>;
    reject(error: unknown): Promise<void>;
  }[] = [];
  const load = (source: any, { signal }: { signal: AbortSignal }) =>
    new Promise<any>((resolve, reject) => {
      calls.push({
        source,
        signal,
        resolve: (value) => (resolve(value), nextTask()),
        reject: (error) => (reject(error), nextTask()),
      });
    });
  return { load, calls, sources: () => calls.map((call) => call.source) };
}

/** Resolves after every microtask, and every timer of no delay that was set before it. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}
