import { useResource, useStore } from '@crosstore/react';
import { Suspense } from 'react';

function Value({ store, show }) {
  const text = show(useStore(store));
  return (
    <p title={text}>
      {text.split(' ').map((word, index) => (
        <b key={index}>{word}</b>
      ))}
    </p>
  );
}

function Values({ stores, show }) {
  return stores.map((store, index) => <Value key={index} store={store} show={show} />);
}

function Awaiting({ awaited, ...props }) {
  useResource(awaited);
  return <Values {...props} />;
}

export function Page(props) {
  return (
    <div>
      {props.awaited ? (
        <Suspense fallback="Loading">
          <Awaiting {...props} />
        </Suspense>
      ) : (
        <Values {...props} />
      )}
    </div>
  );
}
