// The parts of Nitro and h3 that this package uses while it serves a request.

export interface H3Event {
  method: string;
  path: string;
  context: Record<string, unknown>;
  /** What `event.headers` has made of the Node request's. */
  _headers?: unknown;
  node: {
    req: { headers: Record<string, unknown> };
    res: {
      getHeaders(): Record<string, unknown>;
      setHeader(name: string, value: string): unknown;
      removeHeader(name: string): unknown;
    };
  };
}

export interface RouteRules {
  isr?: unknown;
  /** `swr` becomes this. */
  cache?: unknown;
}

export interface RenderResponse {
  body?: unknown;
}

export type Render = (event: H3Event) => Promise<RenderResponse>;

interface Layer {
  handler(event: H3Event): unknown;
}

export interface NitroApp {
  h3App: Layer & {
    stack: Layer[];
    options: { onBeforeResponse(event: H3Event, response: { body?: unknown }): unknown };
  };
  router: Layer;
  hooks: { hook(name: 'render:before', handler: (context: { render: Render }) => void): unknown };
}
