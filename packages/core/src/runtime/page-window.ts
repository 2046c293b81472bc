/**
 * The window to listen on. A sandbox such as qiankun's gives each app a proxy, and removes the
 * listeners added through it when that app unmounts, although the stores that it made live on.
 */
export const pageWindow = (): typeof globalThis => globalThis.document?.defaultView ?? globalThis;
