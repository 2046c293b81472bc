/** @jsxImportSource solid-js */
import { useStore } from '@crosstore/solid';
import { formatMoney, isOpen, totalOf } from '../../order';
import { orders, visitor } from '../../stores';

export function Overview() {
  const name = useStore(visitor);
  const figures = useStore(orders, ({ value }) => {
    const paid = value.filter((order) => order.status !== 'cancelled');
    return {
      count: paid.length,
      open: paid.filter(isOpen).length,
      spent: paid.reduce((sum, order) => sum + totalOf(order), 0),
    };
  });

  return (
    <div class="overview">
      <div class="grow">
        <h1>Hello, {name()}</h1>
        <p>Follow your parcels, and look back at what you brewed.</p>
      </div>
      <dl>
        <Figure label="Orders" value={figures().count} />
        <Figure label="Open" value={figures().open} />
        <Figure label="Spent" value={formatMoney(figures().spent)} />
      </dl>
    </div>
  );
}

function Figure(props: { label: string; value: string | number }) {
  return (
    <div>
      <dt>{props.label}</dt>
      <dd>{props.value}</dd>
    </div>
  );
}
