import { loadScript } from './load-app';

/** Loads the cart's owner, which has no panel. `notice` offers a retry while that has failed. */
export function startModel(notice: HTMLElement): void {
  const button = notice.querySelector('button')!;
  let attempts = 0;

  async function load(): Promise<void> {
    // A second copy of the model would replace the first, and both would go on saving.
    if (button.ariaDisabled === 'true') return;
    button.ariaDisabled = 'true';
    try {
      await loadScript('model', ++attempts);
      if (document.activeElement === button) document.querySelector('main')!.focus();
      notice.hidden = true;
    } catch (error) {
      console.error('The model could not start.', error);
      notice.hidden = false;
      button.ariaDisabled = 'false';
    }
  }

  button.addEventListener('click', load);
  void load();
}
