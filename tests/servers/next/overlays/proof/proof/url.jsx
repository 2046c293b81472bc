'use client';

import { createStore } from '@crosstore/core';
import { persistJson } from '@crosstore/core/persist';
import { bindUrl } from '@crosstore/core/url';
import { useStore } from '@crosstore/react';
import Link from 'next/link';
import { useRouter, useSearchParams } from 'next/navigation';
import { useEffect } from 'react';

const shade = createStore('light');
const page = createStore(1);
persistJson(shade, { key: 'shade' });
bindUrl(shade, 'shade');
bindUrl(page, 'page', { history: 'push' });

export function Bound() {
  const router = useRouter();
  const params = useSearchParams();
  // This runs before the router's own effect, in which it begins to follow the history.
  useEffect(() => {
    if (location.search === '?early') page.set(9);
  }, []);
  return (
    <>
      <output>{`${useStore(shade)} ${useStore(page)} ${params.get('page')}`}</output>
      <button id="next" onClick={() => page.update((number) => number + 1)}>
        Next
      </button>
      <button onClick={() => shade.set('dark')}>Dark</button>
      <button onClick={() => router.refresh()}>Refresh</button>
      <Link href="/url?page=5">Fifth</Link>
    </>
  );
}
