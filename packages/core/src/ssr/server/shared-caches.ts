// What a meta-framework's package needs to keep a visitor's stores out of a shared cache.

import { currentScope } from '../../runtime/graph/per-scope';

const CONTROLS = /^(?:(?:(?:.+-)?cdn-)?cache|surrogate)-control$/;

/** The names, in lower case, of the response headers that let a CDN or a proxy keep the response. */
export function sharedCacheHeaders(headers: Iterable<[name: string, value: unknown]>): string[] {
  const all = new Map([...headers].map(([name, value]) => [name.toLowerCase(), String(value)]));
  return [...all].flatMap(([name, value]) => {
    if (CONTROLS.test(name)) return allowsSharing(value) ? [name] : [];
    if (name === 'edge-control') return akamaiKeeps(value) ? [name] : [];
    if (name === 'x-accel-expires') return nginxKeeps(value) ? [name] : [];
    if (name !== 'expires' || !(Date.parse(value) > Date.now())) return [];
    // Caches ignore `Expires` where `Cache-Control` has a say.
    return /private|no-|max-?age/i.test(all.get('cache-control') ?? '') ? [] : [name];
  });
}

function allowsSharing(control: string): boolean {
  // `private="set-cookie"` holds back one header, and not the response.
  if (/\b(?:private|no-store|no-cache)\b(?!=)/i.test(control)) return false;
  if (/\bstale-(?:while-revalidate|if-error)\b/i.test(control)) return true;
  const lifetime = /\bs-maxage="?(\d+)/i.exec(control) ?? /\bmax-age="?(\d+)/i.exec(control);
  return lifetime ? Number(lifetime[1]) > 0 : /\bpublic\b/i.test(control);
}

/** A `!` turns a directive round, and a lifetime has a unit: `!no-store, cache-maxage=1d`. */
function akamaiKeeps(control: string): boolean {
  if (/(?:^|[\s,])(?:no-store|bypass-cache)\b/i.test(control)) return false;
  return /!(?:no-store|bypass-cache)\b|(?:max-?age|ttl)="?0*[1-9]/i.test(control);
}

/** Seconds from now, or after an `@` from 1970. It overrides `Cache-Control`. */
function nginxKeeps(expires: string): boolean {
  return expires.startsWith('@') ? +expires.slice(1) * 1000 > Date.now() : +expires > 0;
}

/** Inside `withScope`: calls `listener` whenever any store is read or written in that scope. */
export function onStoreUse(listener: () => void): void {
  const scope = currentScope()!;
  const get = scope.get.bind(scope);
  scope.get = (node) => {
    listener();
    return get(node);
  };
}
