// Follows and writes the history beside a router, which keeps its own records in `history.state`.

/** Says whether the change is made. If not, it must be repeated. */
export type WriteHistory = (url: URL, replace: boolean) => boolean;

/** Calls `onChange` after each change of the address, and returns the function that makes one. */
export function followHistory(onChange: (isTraversal?: boolean) => void): WriteHistory {
  // React Router and Vue Router undo a blocked Back by the difference between an entry's number and
  // the last that they saw, and they do not see our entries. So the browser stores the true numbers,
  // and `history.state`, which is one object until the next change, shows them less this count.
  let unseen = 0;
  let shown: unknown;
  const show = (): void => {
    if (shown !== history.state) shown = renumber(history.state, -unseen);
  };
  const follow = (event?: Event): void => {
    show();
    // single-spa makes up a `popstate` for each write.
    onChange(event?.isTrusted);
  };

  // The real window, and not a sandbox's proxy: see `pageWindow`.
  const window: Window & { navigation?: EventTarget } = document.defaultView!;
  window.addEventListener('popstate', follow);
  // Where a browser has this event, it comes before the `popstate` of a router that started first.
  window.navigation?.addEventListener('currententrychange', show);
  // These fire no event. They stay wrapped for good, since others may have wrapped them in turn.
  for (const method of ['pushState', 'replaceState'] as const) {
    const original = history[method];
    history[method] = (state, ...rest) => {
      original.call(history, unseen ? renumber(structuredClone(state), unseen) : state, ...rest);
      // Next.js, whose mark this is, calls from an insertion effect, where React allows no update.
      if (state?.__NA) queueMicrotask(follow);
      else follow();
    };
  }

  return (url, replace) => {
    const added = replace ? 0 : 1;
    const state = structuredClone(history.state);
    // Next.js follows a write only if it lacks the mark, and puts the mark back once it has started.
    if (state?.__NA) state.__NA = 0;
    // TanStack Router does see our entries.
    if (state?.__TSR_index >= 0) state.__TSR_index += added;
    // Vue Router and Next.js's Pages Router put their copies of the path back into the address.
    // Where that path is in the hash, the query is no part of it.
    for (const key of state?.__N ? ['url', 'as'] : ['current']) {
      if (state?.[key]?.[0] === '/' && url.hash[1] !== '/') {
        state[key] = state[key].split(/[?#]/)[0] + url.search + url.hash;
      }
    }

    unseen += added;
    try {
      history[replace ? 'replaceState' : 'pushState'](state, '', url);
    } catch {
      // Past its rate limit, Safari throws, and Chromium ignores the call.
    }
    if (url.href !== location.href) unseen -= added;
    // Next.js has not started. It will take the mark from here when the write is repeated.
    else if (history.state?.__NA === 0) history.state.__NA = true;
    else return true;
    return false;
  };
}

/** Adds to the entry's number, which Vue Router calls `position`, and React Router `idx`. */
function renumber(state: History['state'], by: number): unknown {
  const key = state?.current ? 'position' : 'idx';
  if (typeof state?.[key] === 'number') state[key] += by;
  return state;
}
