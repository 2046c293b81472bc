import { describeIssues, type SchemaFor, type SchemaIssue } from '../../data/standard-schema';
import { storeError } from '../../runtime/graph/node';
import type { SignalOptions } from '../../runtime/signal';
import { requireWritableNode } from '../../runtime/store/handle';
import { runSchema } from '../../runtime/store/schema';
import type { Writable } from '../../runtime/store/types';
import { intercept } from '../../writes/interceptors/intercept';

/** What a write throws when `validate` refuses it. */
export interface ValidationError extends Error {
  /** As the schema gave them. */
  issues: readonly SchemaIssue[];
}

/**
 * Refuses each write that fails a synchronous Standard Schema: the writer gets a `ValidationError`,
 * and the value stays as it was. A value that passes is stored as it was written, not as the schema
 * would transform it. Returns the function that stops validating.
 *
 * @example
 * validate(user, z.object({ age: z.number().min(0) }));
 */
export function validate<T, Input = unknown>(
  store: Writable<T>,
  schema: SchemaFor<T, Input, 'input'>,
  options?: SignalOptions,
): () => void {
  const node = requireWritableNode(store, 'validate');
  if (typeof schema?.['~standard']?.validate !== 'function') {
    throw storeError(node, 'was given no Standard Schema. Pass one from Zod, Valibot or ArkType.');
  }
  return intercept(
    store,
    ({ value }, next) => {
      const { issues } = runSchema(schema, value, node);
      if (!issues) return next(value);
      const problems = describeIssues(issues, node.field?.keys);
      const error = storeError(node, `refused a write. Correct ${problems}`);
      throw Object.assign(error, { issues }) satisfies ValidationError;
    },
    options,
  );
}
