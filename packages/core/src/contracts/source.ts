import { messageOf } from '../data/message-of';
import { describeIssues, type StandardSchema } from '../data/standard-schema';
import { report, untrack } from '../runtime/graph/runtime';
import { runSchema } from '../runtime/store/schema';
import { contractError, type ContractEntry, type ContractSource } from './entry';

/** Checks a value for each caller. Callers bring only a schema, which keeps them small. */
export function createSource(
  entry: ContractEntry,
  owner: string,
  get: () => unknown,
): ContractSource {
  /** The schemas that the value fails now. Each is reported again only after a value that matches. */
  const failing = new WeakSet<StandardSchema>();
  return {
    read(fallback, schema) {
      const value = get();
      if (!schema) return value;
      const problem = untrack(() => mismatch(value, schema, entry));
      if (!problem) {
        failing.delete(schema);
        return value;
      }
      if (!failing.has(schema)) {
        failing.add(schema);
        report(
          contractError(entry.name, `reads its fallback, as the value from "${owner}" ${problem}`),
          entry,
        );
      }
      return fallback;
    },
  };
}

function mismatch(
  value: unknown,
  schema: StandardSchema,
  entry: ContractEntry,
): string | undefined {
  if (typeof schema['~standard']?.validate !== 'function') {
    return 'cannot be checked. Give contract() a Standard Schema, from Zod, Valibot or ArkType.';
  }
  try {
    const { issues } = runSchema(schema, value, entry);
    return issues && `does not match its schema. Correct ${describeIssues(issues)}`;
  } catch (error) {
    return `cannot be checked: ${messageOf(error)}`;
  }
}
