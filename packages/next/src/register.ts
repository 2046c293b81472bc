// Importing this gives each request, prerendered page and cached function a scope of its own.
//
// Next.js has no public way to wrap a request, nor to tell one request from another: `cache` works in
// server components only, and `headers` makes a page dynamic. So this reads two private storages.

import { workAsyncStorage } from 'next/dist/server/app-render/work-async-storage.external.js';
import { workUnitAsyncStorage } from 'next/dist/server/app-render/work-unit-async-storage.external.js';
import { headers } from 'next/headers.js';
import { checkStorages } from './check-storages';
import { scopeByKey } from './scope-by-key';

checkStorages([workAsyncStorage, workUnitAsyncStorage], headers);
// A unit of work is a request with its action and both render passes, one call of a cached function,
// or one attempt to prerender. The page's store is for what Next.js runs outside all of them.
scopeByKey(() => workUnitAsyncStorage.getStore() ?? workAsyncStorage.getStore());
