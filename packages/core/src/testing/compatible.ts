interface AnyContract {
  get(): unknown;
  actions: object;
}

/**
 * `true` if every reader and caller of the contract `Old` works with an owner of `New`. Otherwise it is
 * a text that says what broke, which the compiler's error then shows.
 *
 * @example
 * true satisfies Compatible<typeof published.cart, typeof cart>;
 */
export type Compatible<Old extends AnyContract, New extends AnyContract> = TrueOr<
  | ValueProblem<ReturnType<Old['get']>, ReturnType<New['get']>>
  | ActionProblems<Old['actions'], New['actions']>
>;

// The template makes a new union, so that the compiler shows the texts and not an alias.
type TrueOr<Problem extends string> = [Problem] extends [never] ? true : `${Problem}`;

/** Nobody reads a `void`, so anything may take its place. */
type Fits<Old, New> = [void, Old] extends [Old, void] ? true : [New] extends [Old] ? true : false;

type ValueProblem<Old, New> =
  Fits<Old, New> extends true ? never : 'the value no longer fits the old type';

type ActionProblems<Old, New> = {
  [Name in keyof Old & string]: Name extends keyof New
    ? CallProblem<Name, Old[Name], New[Name]>
    : `the action ${Name} was removed`;
}[keyof Old & string];

type CallProblem<Name extends string, Old, New> = Old extends (
  ...args: infer Args
) => infer OldResult
  ? New extends (...args: Args) => infer NewResult
    ? Fits<Awaited<OldResult>, Awaited<NewResult>> extends true
      ? never
      : `the action ${Name} no longer returns the old type`
    : `the action ${Name} no longer takes the old arguments`
  : never;
