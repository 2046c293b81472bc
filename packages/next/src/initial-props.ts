// The `getInitialProps` of pages/_app runs before every page, as middleware does. It gets a visitor's
// request even when Next.js regenerates a static page, which all visitors are then served.

import { withScope } from '@crosstore/core/server';

type GetInitialProps = (context: unknown) => Promise<{ pageProps?: object } | undefined>;

export interface App {
  getInitialProps?: GetInitialProps;
  origGetInitialProps?: GetInitialProps;
}

export function hasInitialProps(app: App): boolean {
  return app.getInitialProps !== app.origGetInitialProps;
}

/** The same app, but nothing that its `getInitialProps` writes to stores reaches the page. */
export function withInitialPropsApart(app: App): App {
  if (!hasInitialProps(app)) return app;
  const getInitialProps: GetInitialProps = async (context) => {
    const props = await withScope(() => app.getInitialProps!(context));
    if (!props?.pageProps) return props;
    return { ...props, pageProps: { ...props.pageProps, crosstore: undefined } };
  };
  return new Proxy(app, {
    get: (target, key) => (key === 'getInitialProps' ? getInitialProps : Reflect.get(target, key)),
  });
}
