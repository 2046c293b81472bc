import { draft, saveTitle } from './draft';

/** Looks after focus and clicks in either framework, while cards move and vanish under the user. */
export function manageInput(): void {
  let focused: Element | null = null;

  const onFocusChange = (): void => {
    focused = document.activeElement;
    if (!focused?.matches('textarea') || focused.parentElement!.id !== draft.get()?.id) saveTitle();
  };
  addEventListener('focusin', onFocusChange);
  // An element also loses focus when its card moves, and by then the observer has given it back.
  addEventListener('focusout', () => setTimeout(onFocusChange));

  new MutationObserver((records) => {
    const removal = records.find(({ removedNodes }) =>
      [...removedNodes].some((node) => node.contains(focused)),
    );
    if (removal && document.activeElement === document.body) focusNear(focused!, removal);
  }).observe(document.body, { childList: true, subtree: true });

  // The second click of a double click would hit the card that took the first one's place.
  document.addEventListener(
    'click',
    (event) => {
      if (event.detail > 1 && (event.target as Element).closest('.card')) event.stopPropagation();
    },
    { capture: true },
  );
}

/** Focuses the same control in the card's new place, else the card, a neighbour or the column. */
function focusNear(lost: Element, { target, nextSibling, previousSibling }: MutationRecord): void {
  const card = document.getElementById(lost.closest('.card')?.id ?? '');
  const control = [...(card?.querySelectorAll('[aria-label]') ?? [])].find(
    ({ ariaLabel }) => ariaLabel === lost.ariaLabel,
  );
  if (control instanceof HTMLTextAreaElement && lost instanceof HTMLTextAreaElement) {
    control.setSelectionRange(lost.selectionStart, lost.selectionEnd, lost.selectionDirection);
  }
  const around = (target as Element).closest('.card, .column');
  [control, card, nextSibling, previousSibling, around]
    .find((node): node is HTMLElement => node instanceof HTMLElement && node.isConnected)
    ?.focus();
}
