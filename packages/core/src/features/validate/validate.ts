import {
  describeIssues,
  type SchemaFor,
  type SchemaIssue,
  type StandardSchema,
} from '../../data/standard-schema';
import { storeError } from '../../runtime/graph/node';
import type { GraphNode } from '../../runtime/protocol';
import { untilAborted, type SignalOptions } from '../../runtime/signal';
import { requireWritableNode } from '../../runtime/store/handle';
import { runSchema } from '../../runtime/store/schema';
import type { Writable } from '../../runtime/store/types';
import { intercept } from '../../writes/interceptors/intercept';
import { addGuard } from '../../writes/interceptors/guard-stage';
import type { Stage } from '../../writes/slots';
import { keysOfWrite } from '../../writes/write-paths';

/** What a write throws when `validate` refuses it. */
export interface ValidationError extends Error {
  /** As the schema gave them. */
  issues: readonly SchemaIssue[];
}

/**
 * The schema describes one item of a collection. Only changed items are checked, so a write to one
 * item costs the same however long the list is.
 *
 * @example
 * validate(todos, z.object({ id: z.number(), text: z.string().min(1) }), { each: true });
 */
export function validate<T, Input = unknown>(
  store: Writable<readonly T[]>,
  schema: SchemaFor<T, Input, 'input'>,
  options: SignalOptions & { each: true },
): () => void;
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
  options?: SignalOptions & { each?: false },
): () => void;
export function validate(
  store: Writable<unknown>,
  schema: StandardSchema,
  options?: SignalOptions & { each?: boolean },
): () => void {
  const node: GraphNode = requireWritableNode(store, 'validate');
  if (typeof schema?.['~standard']?.validate !== 'function') {
    throw storeError(node, 'was given no Standard Schema. Pass one from Zod, Valibot or ArkType.');
  }
  const check = (value: unknown): void => {
    const { issues } = runSchema(schema, value, node);
    if (!issues) return;
    const target = options?.each ? ` to the item ${String(node.keyOf!(value))}` : '';
    const problems = describeIssues(issues, node.field?.keys);
    const error = storeError(node, `refused a write${target}. Correct ${problems}`);
    throw Object.assign(error, { issues }) satisfies ValidationError;
  };

  if (!options?.each) {
    return intercept(store, ({ value }, next) => (check(value), next(value)), options);
  }
  if (!node.keyOf) {
    throw storeError(
      node,
      'is no collection. Leave out each, and give a schema of the whole value.',
    );
  }
  return untilAborted(options.signal, () => addGuard(node, itemStage(check)));
}

function itemStage(checkItem: (item: unknown) => void): Stage<unknown> {
  return {
    checkItem,
    run({ value, previous, inPlace, path }, next) {
      const unchanged = new Set(previous as unknown[]);
      // The collection itself refuses what is no array, or no item.
      const items: unknown[] = Array.isArray(value) ? value : [];
      if (inPlace) {
        const [index] = keysOfWrite(path, previous, value);
        if (index === undefined) unchanged.clear();
        else unchanged.delete(items[index as number]);
      }
      for (const item of items) if (item != null && !unchanged.has(item)) checkItem(item);
      next(value);
    },
  };
}
