// Runs in the browser.
import { issuesOf } from '../support/issues.js';
import { contenders } from './contenders.js';

let list;
let edits = 0;

/** The keys and values that were handed to a storage. They are measured later, outside the timing. */
const written = [];
for (const [{ prototype }, method] of [
  [IDBObjectStore, 'put'],
  [IDBObjectStore, 'add'],
  [Storage, 'setItem'],
]) {
  const write = prototype[method];
  prototype[method] = function (...parts) {
    written.push(...parts);
    return write.apply(this, parts);
  };
}

/** Each edit has a task of its own, as a user's would. A timer would wait. */
const { port1, port2 } = new MessageChannel();
const nextTask = () =>
  new Promise((resolve) => ((port1.onmessage = resolve), port2.postMessage(0)));

async function editUntil(target, isDone) {
  const size = target.size();
  for (let count = 1; ; count++) {
    const last = { id: (++edits * 7919) % size, title: `Edit ${edits} at ${Date.now()}` };
    await target.edit(last.id, last.title);
    await nextTask();
    if (isDone(count)) return { count, last };
  }
}

/** Resolves with the milliseconds that it took. */
export async function open(name) {
  const start = performance.now();
  list = await contenders[name]('issues');
  return performance.now() - start;
}

export const fill = (count) => list.fill(issuesOf(count));
export const follow = async () => void (await list.follow?.());
export const size = () => list.size();
export const shows = ({ id, title }) => list.titleOf(id) === title;

export async function warmUp(name) {
  const other = await contenders[name]('warm-up');
  await other.fill(issuesOf(1000));
  await editUntil(other, (count) => count === Math.min(other.sample, 300));
}

export function editSome() {
  return editUntil(list, (count) => count === list.sample);
}

/** A library that folds is measured up to and with its next fold, so that the mean has that cost. */
export function editForSample() {
  if (!list.folds) return editSome();
  const wholeLength = list.size() * 50;
  let checked = 0;
  return editUntil(list, (count) => {
    if (count > 2 * list.size()) throw new Error('No fold came, so the mean would be too low.');
    const recent = written.slice(checked);
    checked = written.length;
    return recent.some((part) => part.length > wholeLength);
  });
}

/** The bytes written since the last call. An object counts as its JSON. All the text is ASCII. */
export function takeBytes() {
  const lengthOf = (part) => (typeof part === 'string' ? part : JSON.stringify(part)).length;
  return written.splice(0).reduce((total, part) => total + lengthOf(part ?? ''), 0);
}
