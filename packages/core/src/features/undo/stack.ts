import type { Edit } from './edits';

/** One undo step: its lists of edits, oldest first. There are several only if others wrote between. */
export type Step = readonly (readonly Edit[])[];

/** Immutable, so that a failed transaction takes the history back along with the store. */
export type Stack = { step: Step; rest: Stack; size: number } | undefined;

export function push(stack: Stack, step: Step): Stack {
  return { step, rest: stack, size: (stack?.size ?? 0) + 1 };
}

/** From the top down. */
export function stepsOf(stack: Stack): Step[] {
  const steps: Step[] = [];
  for (let entry = stack; entry; entry = entry.rest) steps.push(entry.step);
  return steps;
}

function stackOf(steps: Step[]): Stack {
  return steps.reduceRight(push, undefined);
}

/** The top `limit` steps. */
export function trim(stack: Stack, limit: number): Stack {
  return stack && stack.size > limit ? stackOf(stepsOf(stack).slice(0, limit)) : stack;
}

export function withoutEdits(stack: Stack, isRuledOut: (edit: Edit) => boolean): Stack {
  const steps = stepsOf(stack);
  if (!steps.some((step) => step.some((edits) => edits.some(isRuledOut)))) return stack;
  return stackOf(
    steps.map((step) => step.map((edits) => edits.filter((edit) => !isRuledOut(edit)))),
  );
}
