import { manageInput } from '@crosstore/example-todo-model';
import '@crosstore/example-todo-model/style.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './App';

manageInput();
createRoot(document.getElementById('app')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
