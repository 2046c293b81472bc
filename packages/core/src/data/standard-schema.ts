import { formatPath, type Path } from './path';
import { isObject } from './plain';

export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export interface SchemaResult {
  readonly value?: unknown;
  readonly issues?: readonly SchemaIssue[] | undefined;
}

/** What Crosstore uses of a Standard Schema, which Zod, Valibot and ArkType all implement. */
export interface StandardSchema {
  readonly '~standard': {
    readonly validate: (value: unknown) => SchemaResult | Promise<SchemaResult>;
  };
}

type Primitive = string | number | boolean | bigint | symbol;

/**
 * A schema for a store of `T`, where `Checked` is the schema's own type on that `Side`. It refuses
 * only what can never work: a schema of primitives for a store of objects. Coercion makes other pairs
 * run. While a type is generic, the index widens to `string`, so generic code compiles.
 */
export type SchemaFor<T, Checked, Side extends 'input' | 'output'> = StandardSchema & {
  readonly '~standard': { readonly types?: { readonly [Key in Side]: Checked } | undefined };
} & NoInfer<ErrorTypes[Compatibility<T, NonNullable<Checked>>]>;

interface ErrorTypes {
  [compatibility: string]: unknown;
  mismatch: { 'the store holds objects, which this schema never accepts': never };
}

type Compatibility<T, Checked> = [Checked] extends [never]
  ? string
  : [Extract<T, Primitive | Date> | Exclude<Checked, Primitive> | Extract<Checked, T>] extends [
        never,
      ]
    ? 'mismatch'
    : string;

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
