/** Every order of the steps. */
export function orders<T>(steps: T[]): T[][] {
  if (!steps.length) return [[]];
  return steps.flatMap((step) =>
    orders(steps.filter((other) => other !== step)).map((rest) => [step, ...rest]),
  );
}

export function subsets<T>(items: T[]): T[][] {
  return items.reduce<T[][]>((all, item) => [...all, ...all.map((set) => [...set, item])], [[]]);
}
