import { onTestFinished } from 'vitest';
import { effectScope } from 'vue';

/** Runs `setup` in an effect scope that ends with the test. */
export function inScope(setup) {
  const scope = effectScope();
  onTestFinished(() => scope.stop());
  return scope.run(setup);
}
