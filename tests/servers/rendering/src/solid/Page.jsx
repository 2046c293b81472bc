import { useStore } from '@crosstore/solid';
import { createResource, For, Index, Show, Suspense } from 'solid-js';

function Value(props) {
  const value = useStore(props.store);
  return (
    <p title={props.show(value())}>
      <Index each={props.show(value()).split(' ')}>{(word) => <b>{word()}</b>}</Index>
    </p>
  );
}

function Values(props) {
  return <For each={props.stores}>{(store) => <Value store={store} show={props.show} />}</For>;
}

function Awaiting(props) {
  const [loaded] = createResource(() => props.awaited.settled());
  return (
    <Suspense fallback="Loading">
      <Show when={loaded()}>
        <Values {...props} />
      </Show>
    </Suspense>
  );
}

export function Page(props) {
  return <div>{props.awaited ? <Awaiting {...props} /> : <Values {...props} />}</div>;
}
