import { cartHistory } from '../../../contract';

/** Ctrl+Z or ⌘Z undoes, and with Shift it redoes. */
export function undoOnShortcut(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || event.key.toLowerCase() !== 'z') return;
  // A text field has an undo of its own, also one in a shadow root.
  const [target] = event.composedPath();
  if (target instanceof Element && target.matches(':read-write')) return;
  event.preventDefault();
  void cartHistory.actions[event.shiftKey ? 'redo' : 'undo']();
}
