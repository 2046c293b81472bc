/** Looks after focus and clicks in any framework, when a row leaves and the next takes its place. */
export function manageInput(): void {
  keepFocusNearby();
  ignoreSecondClickOnAnotherRow();
}

const rows = (): Element[] => [...document.querySelectorAll('.todo')];
const rowOf = ({ target }: Event): Element | null => (target as Element).closest('.todo');

function keepFocusNearby(): void {
  let focused: { row: Element; index: number } | null = null;
  document.addEventListener('focusin', (event) => {
    const row = rowOf(event);
    focused = row && { row, index: rows().indexOf(row) };
  });

  new MutationObserver(() => {
    if (!focused || focused.row.isConnected) return;
    const neighbour = rows()[focused.index] ?? rows().at(-1);
    const control = neighbour?.querySelector('input') ?? document.querySelector(':checked');
    focused = null;
    (control as HTMLElement).focus({ preventScroll: true });
  }).observe(document.body, { childList: true, subtree: true });
}

function ignoreSecondClickOnAnotherRow(): void {
  let clicked: Element | null = null;
  const onClick = (event: MouseEvent): void => {
    if (event.detail <= 1) clicked = rowOf(event);
    if (clicked === rowOf(event)) return;
    event.preventDefault();
    event.stopPropagation();
  };
  document.addEventListener('click', onClick, { capture: true });
}
