import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import type { Mount } from '../../../common/mount';
import { Catalogue } from './Catalogue';

export const mount: Mount = (target) => {
  const root = createRoot(target);
  root.render(
    <StrictMode>
      <Catalogue />
    </StrictMode>,
  );
  return () => root.unmount();
};
