export interface PageWatch {
  /** A hidden page may be closed without another event, so nothing can wait for a timer. */
  isHidden(): boolean;
  stop(): void;
}

interface PageEvents {
  /** The page may be about to go. */
  onHide(): void;
  /** The key may have changed. */
  onForeign(): void;
  /** The user may have been in another tab, of which only `localStorage` would have told. */
  onReturn(): void;
}

export function watchPage(key: string, { onHide, onForeign, onReturn }: PageEvents): PageWatch {
  const { window, document } = globalThis as Partial<typeof globalThis>;
  const stops: (() => void)[] = [];
  const on = <E extends Event>(
    target: EventTarget | undefined,
    type: string,
    listener: (event: E) => void,
  ): void => {
    // React Native has a `window` without events.
    if (!target?.addEventListener) return;
    target.addEventListener(type, listener as EventListener);
    stops.push(() => target.removeEventListener(type, listener as EventListener));
  };

  let hasLeft = false;
  const isHidden = (): boolean => hasLeft || document?.visibilityState === 'hidden';
  on(document, 'visibilitychange', () => (isHidden() ? onHide() : onReturn()));
  on(window, 'focus', onReturn);
  on(window, 'pagehide', () => {
    hasLeft = true;
    onHide();
  });
  on(window, 'pageshow', (event: PageTransitionEvent) => {
    hasLeft = false;
    // A page in the back/forward cache gets no storage events.
    if (event.persisted) onForeign();
  });
  on(window, 'storage', (event: StorageEvent) => {
    if (event.key === key || event.key === null) onForeign();
  });
  return { isHidden, stop: () => stops.forEach((stop) => stop()) };
}
