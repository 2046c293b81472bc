// Importing this gives each request, prerendered page and cached function a scope of its own.

import { scopeAppRouter } from './app-router';
import { scopePagesRouter } from './pages-router';

scopeAppRouter();
scopePagesRouter();
