import { childOf, dataKeysOf, hasChild } from './containers';
import { kindOf, type Kind } from './kind';
import { same } from './plain';

/** The kind that both values have, or `leaf`. Instances must be of one class. */
export function commonKind(a: unknown, b: unknown): Kind {
  const kind = kindOf(a);
  if (kind === 'leaf' || kind !== kindOf(b)) return 'leaf';
  return kind !== 'instance' || Object.getPrototypeOf(a) === Object.getPrototypeOf(b)
    ? kind
    : 'leaf';
}

/** Compares content, to any depth and through cycles. The order of keys does not count. */
export function deepEqual(left: unknown, right: unknown): boolean {
  if (same(left, right)) return true;
  if (commonKind(left, right) === 'leaf') return false;
  const compared = new Map<unknown, unknown[]>();
  const pairs: unknown[] = [left, right];
  while (pairs.length) {
    const b = pairs.pop();
    const a = pairs.pop();
    if (same(a, b)) continue;
    const kind = commonKind(a, b);
    if (kind === 'leaf') return false;
    const partners = compared.get(a);
    if (partners?.includes(b)) continue;
    if (partners) partners.push(b);
    else compared.set(a, [b]);
    if (!pairChildren(kind, a as object, b as object, pairs)) return false;
  }
  return true;
}

/** Adds the children that must be equal to `pairs`. False if their sizes or keys differ. */
function pairChildren(kind: Kind, a: object, b: object, pairs: unknown[]): boolean {
  if (kind === 'date') return same(+a, +b);
  if (kind === 'array' || kind === 'set') {
    const [ours, theirs] =
      kind === 'set'
        ? unsharedMembers(a as Set<unknown>, b as Set<unknown>)
        : [a as unknown[], b as unknown[]];
    if (ours.length !== theirs.length) return false;
    for (let index = 0; index < ours.length; index++) {
      if (ours[index] !== theirs[index] || ours[index] === 0)
        pairs.push(ours[index], theirs[index]);
    }
    return true;
  }
  const keys = dataKeysOf(a);
  if (keys.length !== dataKeysOf(b).length) return false;
  for (const key of keys) {
    if (!hasChild(b, key)) return false;
    pairs.push(childOf(a, key), childOf(b, key));
  }
  return true;
}

function unsharedMembers(a: Set<unknown>, b: Set<unknown>): [unknown[], unknown[]] {
  return [[...a].filter((member) => !b.has(member)), [...b].filter((member) => !a.has(member))];
}
