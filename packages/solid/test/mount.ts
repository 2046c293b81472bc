import { render } from '@solidjs/testing-library';
import { createRoot } from 'solid-js';
import { onTestFinished } from 'vitest';
import { flush } from './version';

/** Renders `ui` until the test ends, and returns its container. */
export function mount(ui) {
  const { container, unmount } = render(ui);
  onTestFinished(() => unmount());
  flush();
  return container;
}

/** Runs `setup` in a root that ends with the test. */
export function inRoot(setup) {
  return createRoot((dispose) => {
    onTestFinished(() => dispose());
    return setup();
  });
}
