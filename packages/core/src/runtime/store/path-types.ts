import type { Readable, Writable } from '../store/types';

export type ValueOf<Store> = Store extends { get(): infer T } ? T : never;

/** A store of `T` that is writable if `Store` is. */
export type ViewOf<Store, T> = [Store] extends [{ set: unknown }] ? Writable<T> : Readable<T>;

type Opaque =
  Date | RegExp | ReadonlySet<unknown> | Promise<unknown> | ((...args: never) => unknown);

/** The keys that any member of the union `T` has. */
type KeyOf<T> = 0 extends 1 & T
  ? unknown
  : T extends ReadonlyMap<infer Key, unknown>
    ? Key
    : T extends readonly unknown[]
      ? IndexOf<T> | 'length'
      : T extends Opaque
        ? never
        : T extends object
          ? keyof T
          : never;

type IndexOf<T extends readonly unknown[]> = number extends T['length']
  ? number
  : { [Key in keyof T]-?: Key extends `${infer Index extends number}` ? Index : never }[number];

type ChildOf<T, Key> = 0 extends 1 & T
  ? T
  : T extends ReadonlyMap<unknown, infer Value>
    ? Value | undefined
    : T extends object
      ? Key extends keyof T
        ? T[Key]
        : undefined
      : undefined;

/** The type at the end of `Path`. It includes `undefined` where a parent may be missing. */
export type ValueAt<T, Path> = Path extends readonly [infer Key, ...infer Rest]
  ? ValueAt<ChildOf<T, Key>, Rest>
  : Path extends readonly []
    ? T
    : unknown;

/** For each step of `Path`, the keys that are allowed there. */
type KeysAlong<T, Path> = Path extends readonly [infer Key, ...infer Rest]
  ? [KeyOf<T>, ...KeysAlong<ChildOf<T, Key>, Rest>]
  : Path extends readonly []
    ? []
    : KeyOf<T>[];

type KeysAt<T, Path, Step> = KeysAlong<T, Path>[Step & keyof KeysAlong<T, Path>];

/** `Path` if it is sound. If not, the compiler points at the wrong key and lists the right ones. */
export type CheckedPath<T, Path extends unknown[]> = {
  [Step in keyof Path]: Path[Step] extends KeysAt<T, Path, Step>
    ? Path[Step]
    : NoInfer<KeysAt<T, Path, Step>>;
};
