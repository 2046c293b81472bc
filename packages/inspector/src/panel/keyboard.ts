// Tab stops once in each pane, and the arrow keys move within it.

const ITEMS = 'summary, .more, .box';

export function handleKeys(panel: HTMLElement, filter: HTMLInputElement, close: () => void): void {
  panel.addEventListener('keydown', (event) => {
    // What is typed here must not set off the page's shortcuts.
    event.stopPropagation();
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    const target = event.target as HTMLElement;
    if (event.key === 'Escape') {
      if (!filter.value) return close();
      filter.value = '';
      filter.dispatchEvent(new Event('input'));
    } else if (event.key === '/' && target !== filter) filter.focus();
    else if (!moveInPane(target, event.key)) return;
    event.preventDefault();
  });
}

/** False if the key means nothing here. */
function moveInPane(target: HTMLElement, key: string): boolean {
  const scroller = target.closest('.scroller');
  if (!scroller) return false;
  const items = [...scroller.querySelectorAll<HTMLElement>(ITEMS)].filter((item) =>
    item.checkVisibility(),
  );
  const at = items.indexOf(target);
  const details = target.matches('summary')
    ? (target.parentElement as HTMLDetailsElement)
    : undefined;

  if (key === 'ArrowDown') items[at + 1]?.focus();
  else if (key === 'ArrowUp') items[at - 1]?.focus();
  else if (key === 'Home') items[0]?.focus();
  else if (key === 'End') items.at(-1)?.focus();
  else if (key === 'ArrowRight' && details) details.open = true;
  else if (key === 'ArrowLeft' && details) {
    if (details.open) details.open = false;
    else details.parentElement!.closest('details')?.querySelector('summary')!.focus();
  } else if ((key === 'Enter' || key === ' ') && target.matches('.box')) {
    target.dispatchEvent(new Event('click'));
  } else return false;
  return true;
}
