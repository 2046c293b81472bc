import { formatPath } from '../data/path';
import { isObject } from '../data/plain';
import { storeError } from '../graph/node';
import { requireWritableNode } from '../store/handle';
import type { Writable } from '../store/types';
import { intercept } from './intercept';

export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

type SchemaResult = { readonly issues?: readonly SchemaIssue[] | undefined };

/** What `validate` uses of a Standard Schema, which Zod, Valibot and ArkType all implement. */
export interface StandardSchema {
  readonly '~standard': {
    readonly validate: (value: unknown) => SchemaResult | Promise<SchemaResult>;
  };
}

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
export function validate<T>(store: Writable<T>, schema: StandardSchema): () => void {
  const node = requireWritableNode(store, 'validate');
  if (typeof schema?.['~standard']?.validate !== 'function') {
    throw storeError(node, 'was given no Standard Schema. Pass one from Zod, Valibot or ArkType.');
  }
  return intercept(store, ({ value }, next) => {
    const result = schema['~standard'].validate(value);
    if ('then' in result) {
      result.then(undefined, () => {});
      throw storeError(node, 'has an asynchronous schema. Give validate() a synchronous one.');
    }
    const { issues } = result;
    if (!issues) return next(value);
    const error = storeError(node, `refused a write. Correct ${describe(issues)}`);
    throw Object.assign(error, { issues }) satisfies ValidationError;
  });
}

const MAX_ISSUES_SHOWN = 5;

function describe(issues: readonly SchemaIssue[]): string {
  // ArkType's lists are subclasses of Array, whose own `map` and `slice` build more of their kind.
  const shown = [...issues].slice(0, MAX_ISSUES_SHOWN).map(({ path = [], message }) => {
    const keys = Array.from(path, (step) => (isObject(step) ? step.key : step));
    return `${keys.length ? formatPath(keys) : 'the value'}: ${message}`;
  });
  if (issues.length > shown.length) shown.push(`and ${issues.length - shown.length} more`);
  return shown.join('; ');
}
