import { emptyMessage, visibleIds } from '@crosstore/example-todo-model';
import { useStore } from '@crosstore/solid';
import { For, Show } from 'solid-js';
import { TodoRow } from './TodoRow';

export function TodoList() {
  const ids = useStore(visibleIds);
  const message = useStore(emptyMessage);

  return (
    <Show when={ids().length} fallback={<p class="empty">{message()}</p>}>
      <ul class="todos">
        <For each={ids()}>{(id) => <TodoRow id={id} />}</For>
      </ul>
    </Show>
  );
}
