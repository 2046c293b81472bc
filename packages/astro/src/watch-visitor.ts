import type { Context } from './astro-types';

const CREDENTIALS = /^(?:cookie|authorization)$/i;

/** Calls `onRead` at each read of a cookie or a credential, or of a local that may come from one. */
export function watchVisitor({ request, cookies, locals }: Context, onRead: () => void): void {
  const { headers } = request;
  // Without these the locals are the same for everybody, as translations are.
  if (headers.has('cookie') || headers.has('authorization')) watchProperties(locals, onRead);
  watchCalls(cookies, 'get', onRead);
  watchCalls(cookies, 'has', onRead);
  watchCalls(headers, 'get', (name) => CREDENTIALS.test(name) && onRead());
}

function watchCalls(object: object, method: string, onCall: (name: string) => unknown): void {
  const original = Reflect.get(object, method);
  Reflect.set(object, method, (name: string, ...rest: unknown[]) => {
    onCall(name);
    return original.call(object, name, ...rest);
  });
}

function watchProperties(object: object, onRead: () => void): void {
  for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(object))) {
    if (!property.configurable || !property.writable) continue;
    let { value } = property;
    Object.defineProperty(object, key, {
      get() {
        onRead();
        return value;
      },
      set: (next) => (value = next),
    });
  }
}
