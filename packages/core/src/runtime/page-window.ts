/**
 * The window to listen on. A sandbox such as qiankun's gives each app a proxy, and removes the
 * listeners added through it when that app unmounts, although the stores that it made live on.
 */
export const pageWindow = (): typeof globalThis => globalThis.document?.defaultView ?? globalThis;

/** A browser's worker. Cloudflare's may have `importScripts` too, but is a server. */
export function isWebWorker(): boolean {
  return 'importScripts' in globalThis && 'location' in globalThis;
}
