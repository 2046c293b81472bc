import { theme } from '@/proof/stores';
import { Controls } from '@/proof/views';
import { VisitPage } from '@/proof/visit-page';
import { Send } from '@/proof/send';

export default function Page() {
  theme.set('sepia');
  return (
    <Send>
      <Controls />
      <VisitPage />
    </Send>
  );
}
