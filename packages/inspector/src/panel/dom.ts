// Every element is made here. A string child becomes a text node, so no value is ever parsed as markup.

type Attributes = Record<string, string | number>;
type Content = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes | string = {},
  ...content: Content[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, content);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes | string = {},
  ...content: Content[]
): SVGElementTagNameMap[Tag] {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, content);
}

/** A string in place of the attributes is the class. */
function fill<T extends Element>(made: T, attributes: Attributes | string, content: Content[]): T {
  const all = typeof attributes === 'string' ? { class: attributes } : attributes;
  for (const [name, value] of Object.entries(all)) made.setAttribute(name, `${value}`);
  made.append(...content.filter((part): part is Node | string => !!part));
  return made;
}

/** Leaves equal text alone, which saves a layout and keeps a selection. */
export function setText(target: Element, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

export function setClass(target: Element, names: string): void {
  if (target.getAttribute('class') !== names) target.setAttribute('class', names);
}

export interface Row<T> {
  element: Element;
  update(item: T): void;
}

/** Keeps a row in `parent` for each item. A row that stays in order is not moved, and so keeps the focus. */
export function keyedList<T>(
  parent: Element,
  keyOf: (item: T, index: number) => unknown,
  createRow: (item: T) => Row<T>,
): (items: T[]) => void {
  const rows = new Map<unknown, Row<T>>();
  return (items) => {
    const keyed = new Map(items.map((item, index) => [keyOf(item, index), item]));
    for (const [key, row] of rows) if (!keyed.has(key) && rows.delete(key)) row.element.remove();
    let next = parent.firstElementChild;
    for (const [key, item] of keyed) {
      const row = rows.get(key) ?? createRow(item);
      rows.set(key, row);
      row.update(item);
      if (row.element === next) next = next.nextElementSibling;
      else parent.insertBefore(row.element, next);
    }
  };
}

/** A titled section whose rows the arrow keys move through. */
export function pane(title: string, note: Element, ...content: Element[]): HTMLElement {
  return element(
    'section',
    { class: `pane ${title.toLowerCase()}`, 'aria-label': title },
    element('header', {}, element('h2', {}, title), note),
    element(
      'div',
      { class: 'scroller', tabindex: 0, role: 'group', 'aria-label': title },
      ...content,
    ),
  );
}

export function count(amount: number, noun: string, plural: string = `${noun}s`): string {
  return `${amount.toLocaleString('en')} ${amount === 1 ? noun : plural}`;
}

export function clockTime(time: number): string {
  return new Date(time).toTimeString().slice(0, 8);
}
