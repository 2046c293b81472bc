import { createStore } from '@crosstore/core';
import { useDeepStore } from '@crosstore/solid';
import { For, untrack } from 'solid-js';

export const createProfile = (options?) =>
  createStore(
    { address: { city: 'London' }, todos: ['a', 'b'].map((text) => ({ id: text, text })) },
    { name: 'profile', ...options },
  );

export function Profile(props) {
  const state = untrack(() => useDeepStore(props.store));
  const show = (text) => (props.renders?.push(text), text);
  return (
    <div>
      <output>{show(state.address.city)}</output>
      <ul>
        <For each={state.todos}>{(todo) => <li>{show(todo.text)}</li>}</For>
      </ul>
    </div>
  );
}
