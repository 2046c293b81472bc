import { loadRelease } from '../../../../packages/core/test/copies';

// Before any of today's code, so that the release makes the runtime.
loadRelease(process.env.CROSSTORE_RELEASE!);
