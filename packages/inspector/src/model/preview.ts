// Values as short text. No getter runs, and the work is bounded however deep the value is.

import { ABSENT, kindOf } from '../core';

export type Child = [label: string, value: unknown];

const GETTER = Symbol('getter');
const PREVIEW_LENGTH = 90;

/** The first `limit` parts of a value, and how many it has. A leaf, such as an opaque object, has none. */
export function childrenOf(value: unknown, limit: number): { children: Child[]; size: number } {
  const kind = kindOf(value);
  if (kind === 'array' || kind === 'set' || kind === 'map') {
    const items = value as unknown[] | Set<unknown> | Map<unknown, unknown>;
    const children = take<[unknown, unknown]>(items.entries(), limit).map(
      ([key, child], index): Child => [kind === 'map' ? preview(key, 30) : `${index}`, child],
    );
    return { children, size: 'size' in items ? items.size : items.length };
  }
  const keys = isError(value)
    ? Object.getOwnPropertyNames(value).filter((key) => key !== 'stack')
    : kind === 'object' || kind === 'instance'
      ? Object.keys(value as object)
      : [];
  const children = keys.slice(0, limit).map((key): Child => {
    const property = Object.getOwnPropertyDescriptor(value, key)!;
    return [key, 'value' in property ? property.value : GETTER];
  });
  return { children, size: keys.length };
}

/** One line, of about `room` characters at most. */
export function preview(value: unknown, room: number = PREVIEW_LENGTH): string {
  if (value === ABSENT) return '(none)';
  if (value === GETTER) return '(getter)';
  if (typeof value === 'string') return JSON.stringify(shorten(value, Math.max(room, 16)));
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return `ƒ ${value.name}()`;
  if (Object(value) !== value) return Object.is(value, -0) ? '-0' : String(value);
  if (isError(value)) return shorten(`${value.name}: ${value.message}`, room * 3);

  const kind = kindOf(value);
  if (kind === 'date') return (value as Date).toJSON() ?? 'Invalid Date';
  const className: string =
    attempt(() => Object.getPrototypeOf(value).constructor.name) ?? 'Object';
  if (kind === 'leaf') return `‹${className}›`;

  const { children, size } = childrenOf(value, 8);
  const isList = kind === 'array' || kind === 'set';
  const parts: string[] = [];
  for (const [label, child] of children) {
    if (room < 12) break;
    const prefix = isList ? '' : `${shorten(label, 30)}: `;
    parts.push(prefix + preview(child, room - prefix.length - 12));
    room -= parts.at(-1)!.length + 2;
  }
  if (parts.length < size) parts.push('…');
  const body = isList ? `[${parts.join(', ')}]` : `{${parts.join(', ')}}`;
  if (kind === 'object') return body;
  if (kind === 'array') return size > 1 ? `(${size}) ${body}` : body;
  return `${className}${kind === 'instance' ? '' : `(${size})`} ${body}`;
}

export function isError(value: unknown): value is Error {
  return !!attempt(() => value instanceof Error);
}

/** For a look at what may refuse it, as another origin's window and a revoked proxy do. */
export function attempt<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

export function take<T>(items: Iterable<T>, limit: number): T[] {
  const taken: T[] = [];
  if (limit) for (const item of items) if (taken.push(item) === limit) break;
  return taken;
}
