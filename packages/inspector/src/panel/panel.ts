import { shallowEqual, type GraphNode } from '../core';
import type { Log } from '../model/log';
import { valueOf, versionOf, type Store } from '../model/stores';
import type { Page } from '../model/watch-page';
import { dock } from './dock';
import { element, svg } from './dom';
import { graphPane } from './graph-pane';
import { handleKeys } from './keyboard';
import { logPane } from './log-pane';
import { storesPane, type Shown } from './stores-pane';
import { STYLES } from './styles';

/** The panel is drawn on a timer and never by a write, so its cost does not grow with their rate. */
const REFRESH_EVERY_MS = 100;

const ICONS = {
  pause: 'M5.5 3.5v9M10.5 3.5v9',
  clear: 'M8 2.5a5.5 5.5 0 1 0 0 11a5.5 5.5 0 0 0 0-11M4.1 11.9l7.8-7.8',
  theme: 'M13.3 9.6A5.6 5.6 0 0 1 6.4 2.7a5.6 5.6 0 1 0 6.9 6.9z',
  side: 'M2.5 3h11v10h-11zM9.5 3v10',
  close: 'M4 4l8 8M12 4l-8 8',
};

/** Fills `host` with the panel, and removes it when `signal` aborts. */
export function openPanel(
  host: HTMLElement,
  page: Page,
  log: Log,
  close: () => void,
  signal: AbortSignal,
): { reveal(): void } {
  const filter = element('input', {
    type: 'search',
    placeholder: 'Filter by store, path, action or script  ( / )',
    'aria-label': 'Filter',
    spellcheck: 'false',
  });
  const stores = storesPane();
  const entries = logPane(log);
  const graph = graphPane((name) => {
    filter.value = filter.value === name ? '' : name;
    refresh();
  });

  const lastSeen = new WeakMap<GraphNode, unknown[]>();
  const look = (store: Store, matchesFilter: boolean): Shown => {
    const peeked = valueOf(store);
    const [last, version] = [lastSeen.get(store.id), store.node ? versionOf(store.node) : []];
    lastSeen.set(store.id, version);
    return { ...peeked, store, matchesFilter, hasChanged: !!last && !shallowEqual(last, version) };
  };
  const refresh = (): void => {
    const words = filter.value.toLowerCase().split(' ').filter(Boolean);
    const matches = (text: string): boolean =>
      words.every((word) => text.toLowerCase().includes(word));
    const shown = page
      .stores()
      .map((store) =>
        look(store, matches(`${store.name} ${store.contract?.provider?.owner ?? ''}`)),
      );
    stores.update(shown);
    graph.update(shown);
    entries.update(words.length ? matches : undefined);
  };

  const { handle, switchSide } = dock(host, signal);
  const sideSwitch = button('Dock at the other side', ICONS.side, switchSide);
  sideSwitch.className = 'side-switch';
  const pause = button('Pause the log', ICONS.pause, () => {
    pause.ariaPressed = `${(log.isPaused = !log.isPaused)}`;
  });
  pause.ariaPressed = 'false';
  const switchTheme = (): void => {
    const isDark = panel.style.colorScheme
      ? panel.style.colorScheme === 'dark'
      : matchMedia('(prefers-color-scheme: dark)').matches;
    panel.style.colorScheme = isDark ? 'light' : 'dark';
  };
  const panel = element(
    'aside',
    { class: 'panel', 'aria-label': 'Crosstore inspector', tabindex: -1 },
    handle,
    element(
      'div',
      'toolbar',
      element('h1', {}, 'Crosstore'),
      filter,
      pause,
      button('Clear the log', ICONS.clear, () => log.clear()),
      element('span', 'spacer'),
      button('Switch between light and dark', ICONS.theme, switchTheme),
      sideSwitch,
      button('Close the inspector', ICONS.close, close),
    ),
    element('div', 'panes', stores.element, graph.element, entries.element),
  );
  panel.addEventListener('click', () => signal.aborted || refresh());
  filter.addEventListener('input', refresh);
  handleKeys(panel, filter, close);

  // A constructed sheet, unlike a `style` element, needs no exception in a Content Security Policy.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLES);
  const root = host.attachShadow({ mode: 'open' });
  root.adoptedStyleSheets = [sheet];
  root.append(panel);

  const opener = document.activeElement as HTMLElement | null;
  const timer = setInterval(() => document.hidden || refresh(), REFRESH_EVERY_MS);
  signal.addEventListener('abort', () => {
    clearInterval(timer);
    if (root.activeElement) opener?.focus();
    host.remove();
  });

  return {
    reveal() {
      refresh();
      // A panel that opens with the page leaves the focus to the page.
      if (navigator.userActivation?.isActive) panel.focus();
    },
  };
}

function button(label: string, icon: string, onClick: () => void): HTMLButtonElement {
  const made = element(
    'button',
    { 'aria-label': label, title: label },
    svg('svg', { viewBox: '0 0 16 16', 'aria-hidden': 'true' }, svg('path', { d: icon })),
  );
  made.addEventListener('click', onClick);
  return made;
}
