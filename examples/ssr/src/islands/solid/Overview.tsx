/** @jsxImportSource solid-js */
import { useStore } from '@crosstore/solid';
import { Show } from 'solid-js';
import { formatMoney, isOpen, totalOf } from '../../order';
import { account, orders } from '../../stores';

export function Overview() {
  const name = useStore(account, ({ value }) => value?.name);
  const figures = useStore(orders, (all) => {
    const paid = all.filter((order) => order.status !== 'cancelled');
    return {
      count: paid.length,
      open: paid.filter(isOpen).length,
      spent: paid.reduce((sum, order) => sum + totalOf(order), 0),
    };
  });

  return (
    <div class="overview">
      <div class="grow">
        <h1>{name() ? `Hello, ${name()}` : 'Hello'}</h1>
        <p>Follow your parcels, and look back at what you brewed.</p>
      </div>
      <Show when={name()}>
        <dl>
          <Figure label="Orders" value={figures().count} />
          <Figure label="Open" value={figures().open} />
          <Figure label="Spent" value={formatMoney(figures().spent)} />
        </dl>
      </Show>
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
