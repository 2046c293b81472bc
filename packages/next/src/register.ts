// Importing this gives each request, prerendered page and cached function a scope of its own.

import { headers } from 'next/headers.js';
import { scopeAppRouter } from './app-router';
import { scopePagesRouter } from './pages-router';

scopeAppRouter(headers);
scopePagesRouter();
