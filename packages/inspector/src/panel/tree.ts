// An expandable value. Only what is open exists in the DOM, a page of parts at a time.

import { childrenOf, isError, preview, shorten, type Child } from '../model/preview';
import { count, element, keyedList, setClass, setText, type Row } from './dom';

const PAGE = 50;
const LONG_TEXT = 40;
const TEXT_LIMIT = 10_000;

/** A `details` that lists the parts of the latest value under `summary` while it is open. */
export function expandable(summary: HTMLElement): Row<unknown> {
  const details = element('details', {}, summary);
  let value: unknown;
  let showParts: (() => void) | undefined;

  const createParts = (): (() => void) => {
    const list = element('div');
    const text = element('div', 'text');
    const more = element('button', { class: 'more', tabindex: -1 });
    const setRows = keyedList<Child>(list, (_child, index) => index, valueRow);
    let limit = PAGE;
    const show = (): void => {
      const { children, size } = childrenOf(value, limit);
      setRows(children);
      setText(text, isLongText(value) ? shorten(value, TEXT_LIMIT) : '');
      setText(more, `Show more (${count(size - children.length, 'other')})`);
      more.hidden = size <= limit;
    };
    more.addEventListener('click', () => {
      limit += PAGE;
      show();
    });
    details.append(element('div', 'parts', list, text, more));
    return show;
  };
  const refresh = (): void => {
    if (details.open) (showParts ??= createParts())();
  };
  details.addEventListener('toggle', refresh);

  return {
    element: details,
    update(next) {
      value = next;
      summary.classList.toggle('leaf', !isLongText(value) && !childrenOf(value, 0).size);
      refresh();
    },
  };
}

export function valueRow(): Row<Child> {
  const label = element('span', 'key');
  const text = element('span');
  const parts = expandable(element('summary', { class: 'line', tabindex: -1 }, label, text));
  return {
    element: parts.element,
    update([name, value]) {
      setText(label, name);
      showValue(text, value);
      parts.update(value);
    },
  };
}

export function showValue(target: HTMLElement, value: unknown, room?: number): HTMLElement {
  const type = isError(value) ? 'error' : value === null ? 'undefined' : typeof value;
  setText(target, preview(value, room));
  setClass(target, `value is-${type}`);
  return target;
}

function isLongText(value: unknown): value is string {
  return typeof value === 'string' && value.length > LONG_TEXT;
}
