import { createStore } from '@crosstore/core';
import { bindUrl } from '@crosstore/core/url';
import { useStore } from '@crosstore/react';
import { useRouter } from 'next/router';

const page = createStore(1);
bindUrl(page, 'page', { history: 'push' });

export default function Page() {
  const { query } = useRouter();
  return (
    <button id="next" onClick={() => page.update((number) => number + 1)}>
      {`${useStore(page)} ${query.page}`}
    </button>
  );
}
