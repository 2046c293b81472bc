import { formatPath, startsWith } from '../data/path';
import { differencesOf } from '../writes/changes';
import type { ObservedChange } from '../writes/observe';

/** What the monitor lists. */
export interface MonitorEntry {
  type: string;
  args?: readonly unknown[];
  /** The parts of a batch that had several. */
  actions?: MonitorEntry[];
}

const NAMES_IN_TITLE = 3;

/** An action's own name, else the store's with what happened to it: `user/set address.city`. */
export function nameOf(change: ObservedChange): string {
  const { label, origin, action } = change;
  if (origin) return `${label}/${origin}`;
  if (action) return action.name;
  if (change.isDerived) return `${label}/recompute`;
  if (change.inPlace) return `${label}/edit`;
  const paths = differencesOf(change).map(({ path }) => path);
  for (const { at } of change.orders) {
    if (!paths.some((path) => startsWith(path, at))) paths.push(at);
  }
  const [first, second] = paths;
  return first?.length && !second ? `${label}/set ${formatPath(first)}` : `${label}/set`;
}

/** The one entry for a batch. An action that wrote several stores counts once. */
export function entryOf(changes: ObservedChange[]): MonitorEntry {
  const writes = changes.filter(({ isDerived }) => !isDerived);
  const parts = new Map<unknown, MonitorEntry>();
  for (const change of writes.length ? writes : changes) {
    const type = nameOf(change);
    const action = change.origin ? undefined : change.action;
    parts.set(action ?? type, action ? { type, args: action.args } : { type });
  }
  const actions = [...parts.values()];
  if (actions.length === 1) return actions[0]!;
  const names = [...new Set(actions.map(({ type }) => type))];
  const rest = names.splice(NAMES_IN_TITLE).length;
  return { type: `batch: ${names.join(', ')}${rest ? ` and ${rest} more` : ''}`, actions };
}
