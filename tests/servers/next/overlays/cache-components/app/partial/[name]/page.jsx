import { OwnPage } from '@/proof/own-page';
import { Send } from '@/proof/send';
import { article, basket } from '@/proof/stores';
import { Suspense } from 'react';

export const generateStaticParams = () => [{ name: 'a' }];

async function Cached({ name }) {
  'use cache';
  article.set(name);
  return (
    <Send>
      <p id="cached">{`${name} | ${basket.get()}`}</p>
    </Send>
  );
}

async function Shell({ params }) {
  return <Cached name={(await params).name} />;
}

/** A shell for all visitors, around a hole for one. */
export default function Page({ params }) {
  return (
    <Send>
      <Suspense>
        <Shell params={params} />
      </Suspense>
      <Suspense>
        <OwnPage />
      </Suspense>
    </Send>
  );
}
