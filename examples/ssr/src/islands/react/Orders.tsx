import { useResource, useStore } from '@crosstore/react';
import { Component, Suspense, type ReactNode } from 'react';
import { formatDate, formatMoney, statusNames, totalOf, type Order } from '../../order';
import { chosenId, matches, orders, selected } from '../../stores';

export function Orders() {
  // A new key resets the boundary, whichever island asks for the orders again.
  const hasFailed = useStore(orders, (state) => state.status === 'error');
  return (
    <Retry key={String(hasFailed)}>
      <Suspense fallback={<p className="empty">Loading your orders…</p>}>
        <List />
      </Suspense>
    </Retry>
  );
}

function List() {
  const all = useResource(orders);
  const shown = useStore(matches);
  if (!shown.length) {
    return <p className="empty">{all.length ? 'No order matches.' : 'You have no orders yet.'}</p>;
  }
  return (
    <ul>
      {shown.map((order) => (
        <Row key={order.id} order={order} />
      ))}
    </ul>
  );
}

function Row({ order }: { order: Order }) {
  const isSelected = useStore(selected, (current) => current?.id === order.id);
  return (
    <li>
      <button className="row" aria-current={isSelected} onClick={() => chosenId.set(order.id)}>
        <span className="tin" style={{ color: order.lines[0]?.colour }} />
        <span className="grow">
          <b>{order.lines.map((line) => line.name).join(', ')}</b>
          <small>{`${order.id} · ${formatDate(order.placed)}`}</small>
        </span>
        <span className={`status ${order.status}`}>{statusNames[order.status]}</span>
        <span className="amount">{formatMoney(totalOf(order))}</span>
      </button>
    </li>
  );
}

class Retry extends Component<{ children: ReactNode }, { failed: boolean }> {
  override state = { failed: false };
  static getDerivedStateFromError = () => ({ failed: true });

  override render() {
    if (!this.state.failed) return this.props.children;
    return (
      <p className="empty" role="alert">
        Your orders could not be loaded. <button onClick={orders.refresh}>Try again</button>
      </p>
    );
  }
}
