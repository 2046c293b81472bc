import type { Peeked } from '../model/peek';
import { kindOfStore, type Store } from '../model/stores';
import { count, element, keyedList, pane, setClass, setText, type Row } from './dom';
import { expandable, showValue } from './tree';

/** A store as it is at one refresh of the panel. */
export interface Shown extends Peeked {
  store: Store;
  hasChanged: boolean;
  matchesFilter: boolean;
}

export function storesPane(): Row<Shown[]> {
  const note = element('span', 'note');
  const list = element('div');
  const empty = element('p', 'empty');
  const setRows = keyedList<Shown>(list, ({ store }) => store.id, storeRow);
  return {
    element: pane('Stores', note, list, empty),
    update(all) {
      const shown = all.filter(({ matchesFilter }) => matchesFilter);
      setRows(shown);
      setText(
        note,
        shown.length < all.length ? `${shown.length} of ${all.length}` : `${all.length}`,
      );
      empty.hidden = shown.length > 0;
      setText(
        empty,
        all.length
          ? 'No store matches the filter.'
          : 'No contract or shared store yet. To see others, call inspect({ stores: { cart } }).',
      );
    },
  };
}

function storeRow(): Row<Shown> {
  const name = element('span', 'name');
  const badge = element('span');
  const subscribers = element('span', 'note');
  const text = element('span');
  const parts = expandable(
    element(
      'summary',
      { class: 'row', tabindex: -1 },
      element('span', 'line', name, badge, subscribers),
      element('span', 'line', text),
    ),
  );
  return {
    element: parts.element,
    update({ store, status, value }) {
      const [style, label] = badgeOf(store, status);
      setText(name, store.name);
      setText(badge, label);
      setClass(badge, `badge ${style}`);
      setText(subscribers, count(store.subscribers, 'subscriber'));
      if (status === 'empty') {
        setText(text, 'not read yet');
        setClass(text, 'value is-undefined');
      } else showValue(text, value);
      parts.update(value);
    },
  };
}

function badgeOf(store: Store, status: Peeked['status']): [style: string, label: string] {
  const { provider, waiting } = store.contract ?? {};
  if (waiting && !provider) {
    return ['waiting', waiting.size ? `waiting · ${count(waiting.size, 'call')}` : 'waiting'];
  }
  const label = provider ? `owner: ${provider.owner}` : kindOfStore(store);
  if (status === 'failed') return ['failed', `${label} · failed`];
  return [provider ? 'owner' : '', status === 'current' ? label : `${label} · idle`];
}
