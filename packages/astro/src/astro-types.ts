// Astro's own types would need Astro to build this package. These are the parts that a request uses.

export interface Context {
  request: Request;
  locals: object;
  cookies: object;
  routePattern: string;
  isPrerendered: boolean;
  /** The route cache, which Astro 5 lacks. */
  cache?: {
    enabled: boolean;
    options: { maxAge?: number; swr?: number };
    set(options: false): void;
  };
}

export type Middleware = (context: Context, next: () => Promise<Response>) => Promise<Response>;
