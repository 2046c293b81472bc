import type { Mount } from '../../common/mount';
import { loadApp } from './load-app';

const states = {
  loading: { action: 'Loading', notice: 'Loading…' },
  mounted: { action: 'Unmount', notice: '' },
  unmounted: { action: 'Mount', notice: 'This app is unmounted. Its state lives on in the store.' },
  failed: {
    action: 'Retry',
    notice: 'This app could not start. The rest of the shop still works.',
  },
};

/** Mounts an app in its panel, with a button that unmounts it and mounts it again. */
export function startPanel(panel: HTMLElement, name: string): void {
  const button = element('button', 'panel-toggle');
  const notice = element('p', 'panel-notice');
  const target = element('div', 'panel-app');
  notice.role = 'status';
  panel.querySelector('header')!.append(button);
  panel.append(notice, target);

  let attempts = 0;
  let mount: Mount | undefined;
  let unmount: () => void;

  function show(state: keyof typeof states): void {
    panel.dataset.state = state;
    notice.textContent = states[state].notice;
    button.textContent = states[state].action;
    button.ariaLabel = `${states[state].action} ${name}`;
    button.ariaDisabled = String(state === 'loading');
  }

  async function open(): Promise<void> {
    show('loading');
    try {
      mount ??= await loadApp(name, ++attempts);
      unmount = await mount(target);
      show('mounted');
    } catch (error) {
      console.error(`The ${name} app could not start.`, error);
      target.replaceChildren();
      show('failed');
    }
  }

  function close(): void {
    unmount();
    show('unmounted');
  }

  button.addEventListener('click', () => {
    if (panel.dataset.state === 'mounted') close();
    else if (panel.dataset.state !== 'loading') void open();
  });
  void open();
}

function element(tag: string, className: string): HTMLElement {
  return Object.assign(document.createElement(tag), { className });
}
