import { createStore } from '@crosstore/core';
import { bindUrl } from '@crosstore/core/url';
import { useStore } from '@crosstore/react';

const page = createStore(1);
bindUrl(page, 'page', { history: 'push' });

export function Pager() {
  return (
    <button id="next" onClick={() => page.update((number) => number + 1)}>
      Page {useStore(page)}
    </button>
  );
}
