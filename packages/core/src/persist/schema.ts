import { deepCopy } from '../data/deep-copy';
import { deepEqual } from '../data/deep-equal';
import { kindOf } from '../data/kind';
import { ABSENT, Editor, findIn, getIn, type Path } from '../data/path';
import { outermost } from '../data/path-trie';
import { isObject, isPlainObject } from '../data/plain';
import {
  describeIssues,
  type SchemaIssue,
  type SchemaResult,
  type StandardSchema,
} from '../data/standard-schema';
import { wait, type Steps } from './steps';

const SHAPE_HINT = 'If its shape has changed, raise `version` and add a `migrate` step.';
const OUTPUT_HINT = 'That is what gets saved: convert in a `migrate` step instead.';
/** A schema may stop at its first issue, and a repair may bring another to light. */
const MAX_REPAIRS = 100;

/** A path that fails gets its default, and an item that fails is left out: `dropped` says why. */
export function* applySchema(
  schema: StandardSchema,
  stored: unknown,
  defaults: unknown,
): Steps<{ value: unknown; dropped: string | undefined }> {
  let value = stored;
  let dropped: string | undefined;
  for (let round = 0; round < MAX_REPAIRS; round++) {
    const { issues, value: output } = yield* validate(schema, value);
    if (!issues) return { value: yield* checkOutput(schema, value, output), dropped };
    const paths = issues.map((issue) => pathToRepair(value, defaults, pathOf(issue)));
    if (paths.some((path) => !path.length)) break;
    // A default need not fit the schema, as with an empty email address.
    const due = paths.filter(
      (path) => isItem(value, path) || !deepEqual(findIn(value, path), findIn(defaults, path)),
    );
    if (!due.length) return { value, dropped };
    dropped ??= describeIssues(issues);
    value = repair(value, defaults, outermost(due));
  }
  const { issues } = yield* validate(schema, stored);
  throw new Error(`it does not fit the schema (${describeIssues(issues!)}). ${SHAPE_HINT}`);
}

/** The output is what gets saved, so the next visit must be able to load that too. */
function* checkOutput(schema: StandardSchema, input: unknown, output: unknown): Steps<unknown> {
  const { issues } = deepEqual(output, input)
    ? { issues: undefined }
    : yield* validate(schema, output);
  if (!issues) return output;
  throw new Error(`the schema refuses its own output (${describeIssues(issues)}). ${OUTPUT_HINT}`);
}

function* validate(schema: StandardSchema, value: unknown): Steps<SchemaResult> {
  const result = yield* wait(schema['~standard'].validate(value));
  // A schema that was written for JSON makes a Set, a Map or a Date, and takes it in that form only.
  const input = new Editor(value);
  for (const path of [...(result.issues ?? [])].map(pathOf)) {
    const found = getIn(value, path);
    const kind = kindOf(found);
    if (kind === 'date') input.set(path, (found as Date).toJSON());
    if (kind === 'set' || kind === 'map') input.set(path, [...(found as Iterable<unknown>)]);
  }
  return input.root === value ? result : yield* wait(schema['~standard'].validate(input.root));
}

function pathOf({ path = [] }: SchemaIssue): Path {
  return Array.from(path, (step) => (isObject(step) ? step.key : step));
}

/** As far as the defaults have plain objects, and one step more: to a key, or to an item of a list. */
function pathToRepair(value: unknown, defaults: unknown, path: Path): Path {
  const depth = path.findIndex(
    (_, depth) => !isPlainObject(findIn(defaults, path.slice(0, depth))),
  );
  if (depth < 0) return path;
  const entry = path.slice(0, depth + 1);
  const isInList = /array|map/.test(kindOf(findIn(value, path.slice(0, depth))));
  return isInList && findIn(value, entry) !== ABSENT ? entry : path.slice(0, depth);
}

function isItem(value: unknown, path: Path): boolean {
  return Array.isArray(findIn(value, path.slice(0, -1)));
}

function repair(value: unknown, defaults: unknown, paths: Path[]): unknown {
  const editor = new Editor(value);
  // From the back, so that each removal leaves the earlier indexes as they are.
  const items = paths.filter((path) => isItem(value, path)).sort((a, b) => +b.at(-1)! - +a.at(-1)!);
  for (const path of items) (editor.open(path.slice(0, -1)) as unknown[]).splice(+path.at(-1)!, 1);
  for (const path of paths)
    if (!isItem(value, path)) editor.set(path, deepCopy(findIn(defaults, path)));
  return editor.root;
}
