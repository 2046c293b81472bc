import type { Edit } from './edits';

/**
 * One undo step: its lists of edits, oldest first, each with the history's time when it was made.
 * There are several if others wrote in between, or if a group grew large.
 */
export type Step = readonly { edits: readonly Edit[]; time: number }[];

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

export function mapSteps(stack: Stack, change: (step: Step) => Step): Stack {
  return stackOf(stepsOf(stack).map(change));
}
