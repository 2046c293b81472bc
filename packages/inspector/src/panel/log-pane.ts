import type { Entry, Log } from '../model/log';
import { clockTime, count, element, keyedList, pane, setText, type Row } from './dom';
import { logRow, searchTextOf } from './log-row';

/** Under a flood of writes every row is new at each refresh, so few are made until more are asked for. */
const PAGE = 25;

/** `update` takes the test of the filter, if there is one. */
export function logPane(log: Log): Row<((text: string) => boolean) | undefined> {
  const note = element('span', 'note');
  const list = element('div');
  const empty = element('p', 'empty');
  const more = element('button', { class: 'more', tabindex: -1 }, 'Show older');
  const setRows = keyedList<Entry>(list, (entry) => entry, logRow);
  let limit = PAGE;
  more.addEventListener('click', () => (limit += 4 * PAGE));

  return {
    element: pane('Log', note, list, more, empty),
    update(matches) {
      const { entries, dropped, isPaused, since } = log;
      if (!entries.length) limit = PAGE;
      const found: Entry[] = [];
      for (let index = entries.length - 1; index >= 0 && found.length <= limit; index--) {
        if (!matches || matches(searchTextOf(entries[index]!))) found.push(entries[index]!);
      }
      setRows(found.slice(0, limit));
      more.hidden = found.length <= limit;
      empty.hidden = found.length > 0;
      setText(
        empty,
        entries.length
          ? 'No entry matches the filter.'
          : `The log began at ${clockTime(since)}, and has nothing from before. Writes, calls and errors appear here, each with the script that made it.`,
      );
      const total = count(entries.length + dropped, 'entry', 'entries');
      setText(
        note,
        `${isPaused ? 'paused · ' : ''}${dropped ? `last ${entries.length} of ` : ''}${total} since ${clockTime(since)}`,
      );
    },
  };
}
