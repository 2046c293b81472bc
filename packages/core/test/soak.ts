/**
 * The size of a long test, such as its number of seeds: `quick` in `npm test`, and `long` in
 * `npm run test:soak`, which runs every test file that imports this one.
 */
export function soak(quick: number, long: number): number {
  return process.env.SOAK ? long : quick;
}
