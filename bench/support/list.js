// Runs in the browser.

const SIZE = 10_000;
const SAMPLE_MS = 20;
const SAMPLES = 20;

/**
 * Milliseconds to mount a list, and from one row's write until the page shows it.
 * `mount(rows, list, onRender)` makes the stores, renders into the element `list`, and returns
 * `edit(row)`, which ends or resolves when the framework has updated the page.
 */
export async function measureList(mount) {
  const rows = Array.from({ length: SIZE }, (_, id) => ({ id, text: 'new' }));
  const list = document.body.appendChild(document.createElement('ul'));
  let renders = 0;

  const mountStart = performance.now();
  const edit = mount(rows, list, () => renders++);
  const times = { mount: performance.now() - mountStart, update: Infinity };
  if (list.textContent !== 'new'.repeat(SIZE)) throw new Error('The list was not rendered.');

  let id = 0;
  let edits = 0;
  // The first samples double as the warm-up.
  for (let sample = 0; sample < SAMPLES; sample++) {
    const start = performance.now();
    let count = 0;
    for (renders = 0; performance.now() - start < SAMPLE_MS; count++) {
      await edit({ id: (id = (id + 7919) % SIZE), text: String(++edits) });
    }
    times.update = Math.min(times.update, (performance.now() - start) / count);
    if (renders !== count || list.children[id].textContent !== String(edits)) {
      throw new Error('Other rows than the edited ones were rendered.');
    }
  }
  return times;
}
