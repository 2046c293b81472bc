import { useStore } from '@crosstore/solid';
import { createMemo, For, untrack } from 'solid-js';

export function Reader(props) {
  const value = untrack(() => useStore(props.store, props.selector, props.equals));
  const text = createMemo(() => props.show(value()));
  return <output title={text()}>{text()}</output>;
}

export function Pair(props) {
  const [first, second] = untrack(() => [useStore(props.first), useStore(props.second)]);
  const text = createMemo(() => props.show(first(), second()));
  return <output>{text()}</output>;
}

export function Row(props) {
  const text = untrack(() => useStore(props.store, (rows) => rows[props.id].text));
  return <li>{props.show(text())}</li>;
}

export function Rows(props) {
  const ids = untrack(() => useStore(props.ids));
  return <For each={ids()}>{(id) => <Row store={props.store} id={id} show={props.show} />}</For>;
}

function Item(props) {
  const item = untrack(() => useStore(props.itemOf(props.id)));
  return <li>{props.show(item())}</li>;
}

export function List(props) {
  const ids = untrack(() => useStore(props.ids));
  return (
    <For each={props.listed(ids())}>
      {(id) => <Item itemOf={props.itemOf} id={id} show={props.show} />}
    </For>
  );
}
