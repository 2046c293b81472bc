import { transaction } from '../runtime/graph/journal';
import { runtime } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { withExactCause } from './cause';

/** One write of several that belong together. */
export interface GroupStep {
  /** The definitions that it writes, with their new values. */
  targets: readonly (readonly [GraphNode, unknown])[];
  write(): void;
}

/**
 * Makes all the writes or none. If an interceptor throws or drops one, the others are taken back.
 * If it passes the write on later, they are made again with it.
 */
export function writeAtomically(steps: readonly GroupStep[], cause = runtime.cause): void {
  const writes = steps.map((step) => step.write);
  const ahead = new Map<GraphNode, unknown>();
  let isDelayed: boolean;

  const holdAt = (index: number): ((write: () => void) => void) => {
    isDelayed = true;
    const resumeOuter = cause?.hold?.();
    return (write) => {
      writes[index] = write;
      if (resumeOuter) resumeOuter(attempt);
      else attempt();
    };
  };
  const writeAll = (): void => {
    isDelayed = false;
    cause?.ahead?.forEach((value, node) => ahead.set(node, value));
    for (const [node, value] of steps.flatMap((step) => step.targets)) ahead.set(node, value);
    steps.forEach(({ targets }, index) => {
      for (const [node] of targets) ahead.delete(node);
      withExactCause({ ...cause, ahead, hold: () => holdAt(index) }, writes[index]!);
      // Rolls the transaction back. `ahead` serves as a signal that nobody else can throw.
      if (isDelayed) throw ahead;
    });
  };

  const attempt = (): void => {
    try {
      transaction(writeAll);
    } catch (error) {
      if (error !== ahead) throw error;
    }
  };
  attempt();
}
