import { send } from '@/proof/load';
import { basket, stores } from '@/proof/stores';
import { Menu } from '@/proof/views';
import { HydrateStores } from '@crosstore/next/pages';
import NextApp from 'next/app';
import Head from 'next/head';

const names = ['own', 'public', 'static/a', 'static/b', 'static/late', 'plain'];

export default function App({ Component, pageProps }) {
  return (
    <HydrateStores stores={stores} pageProps={pageProps}>
      <Head>
        <link rel="icon" href="data:," />
      </Head>
      <Menu paths={names.map((name) => `/pages/${name}`)} />
      <Component {...pageProps} />
    </HydrateStores>
  );
}

/** It writes the basket before every page, as middleware would. */
App.getInitialProps = async (context) => {
  const { req } = context.ctx;
  if (!req) return NextApp.getInitialProps(context);
  basket.set(req.headers.cookie?.match(/(?<=visitor=)[^;]+/g) ?? []);
  const { pageProps } = await NextApp.getInitialProps(context);
  return { pageProps: { ...pageProps, ...send() } };
};
