import {
  clearDone,
  doneCount,
  filter,
  filters,
  hasSamples,
  toggleSamples,
} from '@crosstore/example-todo-model';
import { useStore, useStoreState } from '@crosstore/react';

export function Toolbar() {
  const [chosen, choose] = useStoreState(filter);
  const isNoneDone = useStore(doneCount, (count) => count === 0);
  const isLoaded = useStore(hasSamples);

  return (
    <div className="toolbar">
      <div role="radiogroup" aria-label="Show">
        {filters.map((name) => (
          <label key={name}>
            <input
              type="radio"
              autoComplete="off"
              name="filter"
              checked={name === chosen}
              onChange={() => choose(name)}
            />
            {name}
          </label>
        ))}
      </div>
      <button aria-disabled={isNoneDone} onClick={() => clearDone()}>
        Clear done
      </button>
      <button onClick={() => toggleSamples()}>
        {isLoaded ? 'Remove sample rows' : 'Load 10,000 rows'}
      </button>
    </div>
  );
}
