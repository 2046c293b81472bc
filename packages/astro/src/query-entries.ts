interface PreparationEvent extends Event {
  navigationType: string;
  loader(): Promise<void>;
}

/**
 * Keeps the client router from fetching a page again on Back or Forward among the entries that
 * `bindUrl` has pushed on it. They share the index that Astro gave to the page's own entry.
 */
export function ignoreQueryEntries(): void {
  // The router may start after this. It then gives a new entry the index 0.
  const currentPage = (): string => `${history.state?.index ?? 0} ${location.pathname}`;
  let shown = currentPage();
  document.addEventListener('astro:after-swap', () => (shown = currentPage()));

  const ignore = (event: PreparationEvent): void => {
    if (event.navigationType !== 'traverse' || currentPage() !== shown) return;
    // Cancelling it would reload the page. So it never ends, and the app never hears that it began.
    event.loader = () => new Promise(() => {});
    event.stopImmediatePropagation();
  };
  addEventListener('astro:before-preparation', ignore as EventListener, { capture: true });
}
