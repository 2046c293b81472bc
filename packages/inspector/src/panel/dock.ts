import { element } from './dom';

export interface Dock {
  /** The edge that is dragged, or moved with the arrow keys. */
  handle: HTMLElement;
  switchSide(): void;
}

const SMALLEST = 160;
const STEPS: Record<string, number> = {
  ArrowUp: 24,
  ArrowLeft: 24,
  ArrowDown: -24,
  ArrowRight: -24,
};

/** Keeps the panel at the bottom or the right of the window, at a size that the user chooses. */
export function dock(host: HTMLElement): Dock {
  const handle = element('div', {
    class: 'handle',
    role: 'separator',
    tabindex: 0,
    'aria-label': 'Resize the inspector',
  });
  const sizes = { bottom: Math.min(360, innerHeight / 2), right: 480 };
  let side: keyof typeof sizes = 'bottom';

  const resize = (size: number): void => {
    const largest = (side === 'bottom' ? innerHeight : innerWidth) - 40;
    sizes[side] = Math.round(Math.max(SMALLEST, Math.min(size, largest)));
    host.dataset['side'] = side;
    host.style.setProperty('--size', `${sizes[side]}px`);
    handle.ariaOrientation = side === 'bottom' ? 'horizontal' : 'vertical';
    handle.ariaValueMax = `${largest}`;
    handle.ariaValueNow = `${sizes[side]}`;
  };

  handle.addEventListener('pointerdown', (event) => {
    event.preventDefault();
    handle.setPointerCapture(event.pointerId);
  });
  handle.addEventListener('pointermove', ({ pointerId, clientX, clientY }) => {
    if (!handle.hasPointerCapture(pointerId)) return;
    const { clientWidth } = document.documentElement;
    resize(side === 'bottom' ? innerHeight - clientY : clientWidth - clientX);
  });
  handle.addEventListener('keydown', (event) => {
    const step = STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    resize(sizes[side] + step);
  });
  resize(sizes[side]);

  return {
    handle,
    switchSide() {
      side = side === 'bottom' ? 'right' : 'bottom';
      resize(sizes[side]);
    },
  };
}
