import { StrictMode } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { island } from '../island.js';
import { Page } from './Page.jsx';

export const { start, texts } = island('react', (container, props) =>
  hydrateRoot(
    container,
    <StrictMode>
      <Page {...props} />
    </StrictMode>,
  ),
);
