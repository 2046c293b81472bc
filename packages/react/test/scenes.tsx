import { useStore } from '@crosstore/react';
import { Component, memo } from 'react';

export function Reader({ store, selector, equals, show }) {
  const text = show(useStore(store, selector, equals));
  return <output title={text}>{text}</output>;
}

export function Pair({ first, second, show }) {
  return show(useStore(first), useStore(second));
}

export const Row = memo(function Row({ store, id, show }) {
  return <li>{show(useStore(store, (rows) => rows[id].text))}</li>;
});

export function Rows({ store, ids, show }) {
  return useStore(ids).map((id) => <Row key={id} store={store} id={id} show={show} />);
}

const Item = memo(function Item({ itemOf, id, show }) {
  return <li>{show(useStore(itemOf(id)))}</li>;
});

export function List({ ids, listed, itemOf, show }) {
  return listed(useStore(ids)).map((id) => <Item key={id} itemOf={itemOf} id={id} show={show} />);
}

export class Boundary extends Component {
  state = { failed: false };
  static getDerivedStateFromError = () => ({ failed: true });
  componentDidCatch(error) {
    this.props.onError(error);
  }
  render() {
    return this.state.failed ? 'failed' : this.props.children;
  }
}
