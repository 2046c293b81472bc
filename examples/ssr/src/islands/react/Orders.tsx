import { useStore } from '@crosstore/react';
import { SignedOut } from '../../api';
import { formatDate, formatMoney, statusNames, totalOf, type Order } from '../../order';
import { account, chosenId, matches, selected } from '../../stores';

export function Orders() {
  const { status, value, error } = useStore(account);
  return (
    <>
      {status === 'error' && <Failure error={error} />}
      {value && <List hasOrders={value.orders.length > 0} />}
      {!value && status === 'loading' && <p className="empty">Loading your orders…</p>}
    </>
  );
}

function Failure({ error }: { error: unknown }) {
  return (
    <p className="notice" role="alert">
      {error instanceof SignedOut ? (
        <>
          You have been signed out. <a href="/sign-in">Sign in again</a>
        </>
      ) : (
        'Your latest orders could not be loaded. Press Refresh to try again.'
      )}
    </p>
  );
}

function List({ hasOrders }: { hasOrders: boolean }) {
  const shown = useStore(matches);
  if (!shown.length) {
    return <p className="empty">{hasOrders ? 'No order matches.' : 'You have no orders yet.'}</p>;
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
