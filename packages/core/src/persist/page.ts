import { pageWindow } from '../runtime/page-window';
import { later, SETTLE_MS } from './settle';
import { recordMethodsOf, type ChangeListener, type PersistStorage } from './storage';

export interface PageWatch {
  /** A hidden page may be closed without another event, so nothing can wait for a timer. */
  isHidden(): boolean;
  /**
   * Firefox may abort a closing tab's script in `pagehide`, but waits for `beforeunload`. That
   * listener can keep a page out of the back/forward cache, so it is there only while a save waits.
   * Each call with `true` needs one with `false`.
   */
  setWaiting(isWaiting: boolean): void;
  /** Waits until `save` has ended, and a little more: a change of listener costs more than a save. */
  waitFor(save: Promise<unknown>): void;
  stop(): void;
}

interface PageEvents {
  /** The page may be about to go, or `isLeaving` for sure. */
  onHide(isLeaving?: boolean): void;
  onChange: ChangeListener;
  /** The page is back from the back/forward cache, where it got no events. */
  onRestore(): void;
  /** The user may have been in another tab, of which only `localStorage` would have told. */
  onReturn(): void;
}

export function watchPage(
  storage: PersistStorage,
  { onHide, onChange, onRestore, onReturn }: PageEvents,
): PageWatch {
  const { window, document } = pageWindow() as Partial<typeof globalThis>;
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

  const watch = (): (() => void) | undefined => recordMethodsOf(storage)?.watch?.(onChange);
  let unwatch = watch();
  stops.push(() => unwatch?.());
  const onUnload = (): void => onHide();
  stops.push(() => window?.removeEventListener?.('beforeunload', onUnload));

  let hasLeft = false;
  const isHidden = (): boolean => hasLeft || document?.visibilityState === 'hidden';
  on(document, 'visibilitychange', () => (isHidden() ? onHide() : onReturn()));
  on(window, 'focus', onReturn);
  on(window, 'pagehide', () => {
    hasLeft = true;
    unwatch = void unwatch?.();
    onHide(true);
  });
  on(window, 'pageshow', (event: PageTransitionEvent) => {
    hasLeft = false;
    unwatch ??= watch();
    if (event.persisted) onRestore();
  });
  on(window, 'storage', (event: StorageEvent) => {
    onChange(event.key, event.storageArea === storage ? event.newValue : undefined);
  });

  let waits = 0;
  const setWaiting = (isWaiting: boolean): void => {
    waits += isWaiting ? 1 : -1;
    window?.[waits ? 'addEventListener' : 'removeEventListener']?.('beforeunload', onUnload);
  };
  /** Saves end in order, so only the latest is waited for. */
  let latest: Promise<unknown> | undefined;
  const endWait = (save: Promise<unknown>): void =>
    void save.then(() =>
      later(() => {
        if (latest !== save) return endWait(latest!);
        latest = undefined;
        setWaiting(false);
      }, SETTLE_MS),
    );

  return {
    isHidden,
    setWaiting,
    waitFor(save) {
      if (!latest) {
        setWaiting(true);
        endWait(save);
      }
      latest = save;
    },
    stop: () => stops.forEach((stop) => stop()),
  };
}
