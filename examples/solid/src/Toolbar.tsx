import {
  clearDone,
  doneCount,
  filter,
  filters,
  hasSamples,
  toggleSamples,
} from '@crosstore/example-todo-model';
import { useSignal, useStore } from '@crosstore/solid';
import { For } from 'solid-js';

export function Toolbar() {
  const [chosen, choose] = useSignal(filter);
  const done = useStore(doneCount);
  const isLoaded = useStore(hasSamples);

  return (
    <div class="toolbar">
      <div role="radiogroup" aria-label="Show">
        <For each={filters}>
          {(name) => (
            <label>
              <input
                type="radio"
                autocomplete="off"
                name="filter"
                checked={name === chosen()}
                onChange={() => choose(name)}
              />
              {name}
            </label>
          )}
        </For>
      </div>
      <button aria-disabled={done() === 0} onClick={() => clearDone()}>
        Clear done
      </button>
      <button onClick={() => toggleSamples()}>
        {isLoaded() ? 'Remove sample rows' : 'Load 10,000 rows'}
      </button>
    </div>
  );
}
