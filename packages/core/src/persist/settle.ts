/** Each browser process has a cache of `localStorage`. After this long, all of them show a write. */
export const SETTLE_MS = 2000;

/** A timer that does not keep a Node process alive. */
export function later(job: () => void, milliseconds: number): ReturnType<typeof setTimeout> {
  const timer = setTimeout(job, milliseconds);
  Object(timer).unref?.();
  return timer;
}
