import { isThenable } from '../../data/kind';
import type { SchemaResult, StandardSchema } from '../../data/standard-schema';
import { storeError } from '../graph/node';
import { report } from '../graph/runtime';
import type { Named } from '../protocol';

/**
 * The schema's result, or an error if it has none yet. Zod also answers with a promise when a
 * synchronous check throws, and only that promise has the real error.
 */
export function runSchema(schema: StandardSchema, value: unknown, store: Named): SchemaResult {
  const result = schema['~standard'].validate(value);
  if (!isThenable(result)) return result;
  result.then(undefined, (error) => report(error, store));
  throw storeError(
    store,
    'has an asynchronous schema, or one whose check threw. Use a synchronous one, and see onStoreError for what it threw.',
  );
}
