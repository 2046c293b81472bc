import { element } from './dom';

export interface Dock {
  /** The edge that is dragged, or moved with the arrow keys. */
  handle: HTMLElement;
  switchSide(): void;
}

const SMALLEST = 160;
/** What a panel at the right leaves to the page. */
const NARROWEST_PAGE = 320;
/** In a narrower window the panel stays at the bottom. The styles hide the switch at this width. */
export const NARROWEST_FOR_RIGHT = 640;
const STEPS: Record<string, number> = {
  ArrowUp: 24,
  ArrowLeft: 24,
  ArrowDown: -24,
  ArrowRight: -24,
};

/**
 * Keeps the panel at the bottom or the right of the window, at a size that the user chooses,
 * and has the page make room for it until `signal` aborts.
 */
export function dock(host: HTMLElement, signal: AbortSignal): Dock {
  const handle = element('div', {
    class: 'handle',
    role: 'separator',
    tabindex: 0,
    'aria-label': 'Resize the inspector',
  });
  const wanted = { bottom: Math.min(360, innerHeight / 2), right: 480 };
  let prefersRight = false;
  let side: keyof typeof wanted;
  let size: number;
  // A sheet of our own leaves the page's elements and their attributes as they are.
  const room = new CSSStyleSheet();
  document.adoptedStyleSheets.push(room);

  const place = (): void => {
    side = prefersRight && innerWidth >= NARROWEST_FOR_RIGHT ? 'right' : 'bottom';
    const largest = side === 'bottom' ? innerHeight - 40 : innerWidth - NARROWEST_PAGE;
    size = Math.round(Math.max(SMALLEST, Math.min(wanted[side], largest)));
    host.dataset['side'] = side;
    host.style.setProperty('--size', `${size}px`);
    const property = side === 'bottom' ? 'scroll-padding-bottom' : 'margin-right';
    room.replaceSync(`:root { ${property}: ${size}px !important; }`);
    handle.ariaOrientation = side === 'bottom' ? 'horizontal' : 'vertical';
    handle.ariaValueMax = `${largest}`;
    handle.ariaValueNow = `${size}`;
  };
  const resize = (to: number): void => {
    wanted[side] = to;
    place();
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
    resize(size + step);
  });
  addEventListener('resize', place, { signal });
  signal.addEventListener('abort', () => {
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((sheet) => sheet !== room);
  });
  place();

  return {
    handle,
    switchSide() {
      prefersRight = !prefersRight;
      place();
    },
  };
}
