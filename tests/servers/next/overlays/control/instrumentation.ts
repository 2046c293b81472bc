import { reportUnscopedWrites } from '@crosstore/core/server';

reportUnscopedWrites();
