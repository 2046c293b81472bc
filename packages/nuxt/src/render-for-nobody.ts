import { withScope } from '@crosstore/core/server';
import type { H3Event, Render, RenderResponse } from './nitro-types';

/** What a page that goes to every visitor finds at `event.context.crosstore`. */
export interface SharedPage {
  /** The first thing that the render has read which may be one visitor's. */
  visitorInput?: string;
}

/** What Nitro, Nuxt and the presets keep in `event.context`. All else may be the visitor's. */
const FRAMEWORK_KEYS = new Set([
  '_nitro',
  '_platform',
  'cache',
  'cloudflare',
  'matchedRoute',
  'nitro',
  'nuxt',
  'params',
  'waitUntil',
]);

export function hasCredentials({ node }: H3Event): boolean {
  return !!(node.req.headers.cookie || node.req.headers.authorization);
}

/** Renders a page from initial values, and without the visitor's cookies. */
export async function renderForNobody(event: H3Event, render: Render): Promise<RenderResponse> {
  const { context, node } = event;
  const { headers } = node.req;
  const show = (shownHeaders: typeof headers, shownContext: typeof context): void => {
    node.req.headers = shownHeaders;
    event.context = shownContext;
    event._headers = undefined;
  };

  const page: SharedPage = {};
  const shown = { ...headers };
  if (!context.cache) {
    delete shown.cookie;
    delete shown.authorization;
  } else if (hasCredentials(event)) {
    // Nitro's cache hides all headers but those in `varies`. Nuxt 4.4's cache of payloads ignores that.
    page.visitorInput = "the visitor's headers";
  }
  show(shown, watchContext(context, page));

  let response: RenderResponse | undefined;
  try {
    response = await withScope(() => render(event));
    return response;
  } finally {
    // A page that streams is still rendering.
    if (!(response?.body instanceof ReadableStream)) show(headers, context);
  }
}

function watchContext(context: H3Event['context'], page: SharedPage): H3Event['context'] {
  const ofVisitor = new Set(Object.keys(context).filter((key) => !FRAMEWORK_KEYS.has(key)));
  return new Proxy(context, {
    get(target, key: string) {
      if (key === 'crosstore') return page;
      if (ofVisitor.has(key)) page.visitorInput ??= `event.context.${key}`;
      return target[key];
    },
  });
}
