import { kindOf } from '../data/kind';
import { deepEqual } from '../data/deep-equal';
import { Editor, getIn } from '../data/path';
import { isObject } from '../data/plain';
import { describeIssues, type StandardSchema } from '../data/standard-schema';
import { wait, type Steps } from './steps';

/** The schema's output is what gets saved, so the next visit must be able to load that too. */
export function* applySchema(schema: StandardSchema, value: unknown): Steps<unknown> {
  const output = yield* validate(schema, value, 'it does not fit the schema', SHAPE_HINT);
  if (deepEqual(output, value)) return output;
  yield* validate(schema, output, 'the schema refuses its own output', OUTPUT_HINT);
  return output;
}

const SHAPE_HINT = 'If its shape has changed, raise `version` and add a `migrate` step.';
const OUTPUT_HINT = 'That is what gets saved: convert in a `migrate` step instead.';

function* validate(
  schema: StandardSchema,
  value: unknown,
  problem: string,
  hint: string,
): Steps<unknown> {
  const result = yield* wait(schema['~standard'].validate(value));
  if (!result.issues) return result.value;

  // A schema that was written for JSON makes a Set, a Map or a Date, and takes it in that form only.
  const input = new Editor(value);
  for (const { path = [] } of result.issues) {
    const keys = Array.from(path, (step) => (isObject(step) ? step.key : step));
    const found = getIn(value, keys);
    const kind = kindOf(found);
    if (kind === 'date') input.set(keys, (found as Date).toJSON());
    if (kind === 'set' || kind === 'map') input.set(keys, [...(found as Iterable<unknown>)]);
  }
  const retry =
    input.root === value ? result : yield* wait(schema['~standard'].validate(input.root));
  if (retry.issues) throw new Error(`${problem} (${describeIssues(result.issues)}). ${hint}`);
  return retry.value;
}
