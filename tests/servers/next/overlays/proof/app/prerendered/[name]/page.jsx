import { VisitPage } from '@/proof/visit-page';

export const generateStaticParams = () => ['a', 'b', 'c'].map((name) => ({ name }));

export default async function Page({ params }) {
  return <VisitPage name={(await params).name} />;
}
