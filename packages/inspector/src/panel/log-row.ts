import { ABSENT, formatPath, type Difference } from '../core';
import { differencesOf } from '../model/differences';
import type { CallEntry, Entry, WriteEntry } from '../model/log';
import { preview, take, type Child } from '../model/preview';
import { clockTime, element, type Row } from './dom';
import { scriptChip, scriptName } from './script-chip';
import { showValue, valueRow } from './tree';

const PATHS_IN_SUMMARY = 3;
const PATHS_IN_DETAILS = 50;
const FRAMES_IN_DETAILS = 12;

const searchTexts = new WeakMap<Entry, string>();

export function logRow(entry: Entry): Row<Entry> {
  const summary = element('summary', { class: 'row', tabindex: -1 });
  const parts = element('div', 'parts');
  const details = element('details', entry.kind, summary, parts);
  const showDetails = (): void => {
    if (details.open) parts.replaceChildren(...detailsOf(entry));
  };
  details.addEventListener('toggle', showDetails);

  let shownStatus: string | undefined;
  return {
    element: details,
    update() {
      // Only a call changes after it is logged.
      const status = entry.kind === 'call' ? entry.status : '';
      if (status === shownStatus) return;
      shownStatus = status;
      summary.replaceChildren(headingOf(entry), ...linesOf(entry));
      showDetails();
    },
  };
}

/** What the filter looks through: the closed row, and the paths of the open one. */
export function searchTextOf(entry: Entry): string {
  let text = searchTexts.get(entry);
  if (text === undefined) {
    const words = [entry.kind, entry.store, ...scriptsOf(entry).map(scriptName)];
    if (entry.kind === 'error') words.push(preview(entry.error));
    else if (entry.kind === 'call') words.push(entry.action, preview(entry.args));
    else {
      words.push(entry.change.origin ?? '', entry.change.action?.name ?? '');
      for (const { path, before, after } of take(differencesOf(entry.change), PATHS_IN_DETAILS)) {
        words.push(path.length ? formatPath(path) : '', preview(before), preview(after));
      }
    }
    searchTexts.set(entry, (text = words.join(' ')));
  }
  return entry.kind === 'call' ? `${text} ${entry.status} ${entry.owner ?? ''}` : text;
}

/** The calling script, if there is one, and then the script that did it. */
function scriptsOf(entry: Entry): string[] {
  const { script, caller } = entry.trace();
  const first = entry.kind === 'write' && entry.call ? entry.call.trace().script : caller;
  return [...new Set([first, script])].filter((found) => found !== undefined);
}

function headingOf(entry: Entry): HTMLElement {
  const { origin, action } =
    entry.kind === 'write' ? entry.change : ({} as Partial<WriteEntry['change']>);
  const scripts = scriptsOf(entry).flatMap((script) => [' → ', scriptChip(script)]);
  return element(
    'span',
    'line',
    element('span', 'kind', entry.kind),
    element('span', 'name', entry.store),
    action && element('span', 'badge', action.name.slice(action.name.lastIndexOf('/') + 1)),
    origin && element('span', 'badge origin', origin),
    element(
      'span',
      'byline',
      element('span', 'scripts', ...scripts.slice(1)),
      element('time', {}, clockTime(entry.time)),
    ),
  );
}

function linesOf(entry: Entry): HTMLElement[] {
  if (entry.kind === 'error') return [element('span', 'line', valueText(entry.error))];
  if (entry.kind === 'call') return [callLine(entry)];
  // One write may change many contracts, which must not push it out of view.
  const limit = entry.kind === 'change' ? 1 : PATHS_IN_SUMMARY;
  const differences = take(differencesOf(entry.change), limit + 1);
  const lines = differences.slice(0, limit).map(differenceLine);
  if (differences.length > limit) lines.at(-1)!.append(remark('and more'));
  if (!lines.length) lines.push(remark(entry.change.orders.length ? 'reordered' : 'same content'));
  return lines;
}

function differenceLine({ path, before, after }: Difference): HTMLElement {
  const sides =
    before === ABSENT
      ? [element('span', 'added', 'added'), valueText(after)]
      : after === ABSENT
        ? [element('span', 'removed', 'removed'), valueText(before)]
        : [valueText(before, 40), element('span', 'to', '→'), valueText(after, 40)];
  return element(
    'span',
    'line',
    path.length > 0 && element('span', 'key', formatPath(path)),
    ...sides,
  );
}

function callLine({ action, args, owner, status, result }: CallEntry): HTMLElement {
  const shown = args.slice(0, 5).map((argument) => preview(argument, 40));
  return element(
    'span',
    'line',
    element('span', 'value', `${action}(${shown.join(', ')}${args.length > 5 ? ', …' : ''})`),
    owner && element('span', 'badge owner', `owner: ${owner}`),
    status !== 'done' && element('span', `badge ${status}`, status),
    result !== undefined && element('span', 'to', '→'),
    result !== undefined && valueText(result),
  );
}

function detailsOf(entry: Entry): Element[] {
  const values: Child[] = [];
  let hasMore = false;
  if (entry.kind === 'error') values.push(['error', entry.error]);
  else if (entry.kind === 'call') {
    values.push(['arguments', entry.args]);
    if ('result' in entry)
      values.push([entry.status === 'done' ? 'result' : 'error', entry.result]);
  } else {
    if (entry.change.action) values.push(['arguments', entry.change.action.args]);
    const differences = take(differencesOf(entry.change), PATHS_IN_DETAILS + 1);
    hasMore = differences.length > PATHS_IN_DETAILS;
    for (const { path, before, after } of differences.slice(0, PATHS_IN_DETAILS)) {
      const at = path.length ? `${formatPath(path)} ` : '';
      values.push([`${at}before`, before], [`${at}after`, after]);
    }
  }
  const rows = values.map((child) => {
    const row = valueRow();
    row.update(child);
    return row.element;
  });
  if (hasMore) rows.push(remark(`Only the first ${PATHS_IN_DETAILS} paths are shown.`));
  const frames = entry.trace().frames.slice(0, FRAMES_IN_DETAILS);
  const stack = frames.map(
    ({ name, script, line, column }) =>
      `at ${name && `${name} `}${scriptName(script)}:${line}:${column}`,
  );
  return [...rows, element('div', 'text stack', stack.join('\n'))];
}

function valueText(value: unknown, room?: number): HTMLElement {
  return showValue(element('span'), value, room);
}

function remark(text: string): HTMLElement {
  return element('span', 'line remark', text);
}
