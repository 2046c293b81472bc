import { formatPath, type Path } from '../data/path';
import { isObject } from '../data/plain';

export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

interface SchemaResult {
  readonly value?: unknown;
  readonly issues?: readonly SchemaIssue[] | undefined;
}

/** What Crosstore uses of a Standard Schema, which Zod, Valibot and ArkType all implement. */
export interface StandardSchema {
  readonly '~standard': {
    readonly validate: (value: unknown) => SchemaResult | Promise<SchemaResult>;
  };
}

const MAX_ISSUES_SHOWN = 5;

/** `at` is the path of the value that the schema checked. */
export function describeIssues(issues: readonly SchemaIssue[], at: Path = []): string {
  // ArkType's lists are subclasses of Array, whose own `map` and `slice` build more of their kind.
  const shown = [...issues].slice(0, MAX_ISSUES_SHOWN).map(({ path = [], message }) => {
    const keys = [...at, ...Array.from(path, (step) => (isObject(step) ? step.key : step))];
    return `${keys.length ? formatPath(keys) : 'the value'}: ${message}`;
  });
  if (issues.length > shown.length) shown.push(`and ${issues.length - shown.length} more`);
  return shown.join('; ');
}
