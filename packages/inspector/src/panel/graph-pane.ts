import { shallowEqual, type GraphNode } from '../core';
import { holdsValue } from '../model/peek';
import { kindOfStore, type Store } from '../model/stores';
import { element, pane, setClass, svg, type Row } from './dom';
import { BOX_HEIGHT, layOut, type Place } from './graph-layout';
import type { Shown } from './stores-pane';

interface Drawn {
  box: SVGElement;
  /** The arrows that lead to it, by their source. */
  arrows: Map<GraphNode, SVGElement>;
}

const MARGIN = 12;
/** A drawing that is too wide shrinks this far, and then scrolls. */
const SMALLEST_SCALE = 0.8;
const LIT_MS = 600;

export function graphPane(onSelect: (name: string) => void): Row<Shown[]> {
  const drawing = svg('svg');
  const drawn = new Map<GraphNode, Drawn>();
  const changedAt = new WeakMap<GraphNode, number>();
  let shape: unknown[] = [];

  const draw = (stores: Store[]): void => {
    const routes = layOut(stores);
    const [arrowLayer, boxLayer] = [svg('g'), svg('g')];
    let [width, height] = [0, 0];
    drawn.clear();
    for (const [store, { column, places }] of routes) {
      const place = places[0]!;
      const box = boxLayer.appendChild(drawBox(store, place));
      box.addEventListener('click', () => onSelect(store.name));
      const arrows = new Map<GraphNode, SVGElement>();
      for (const source of store.sources) {
        const from = routes.get(source)!;
        if (from.column >= column) continue;
        const arrow = drawArrow([...from.places.slice(0, column - from.column), place]);
        arrows.set(source.id, arrowLayer.appendChild(arrow));
      }
      drawn.set(store.id, { box, arrows });
      width = Math.max(width, place.x + place.width + 2 * MARGIN);
      height = Math.max(height, ...places.map(({ y }) => y + BOX_HEIGHT / 2 + 2 * MARGIN));
    }
    drawing.setAttribute('viewBox', `${-MARGIN} ${-MARGIN} ${width} ${height}`);
    drawing.style.maxWidth = `${width}px`;
    drawing.style.minWidth = `${width * SMALLEST_SCALE}px`;
    drawing.replaceChildren(arrowLayer, boxLayer);
  };

  return {
    element: pane('Graph', element('span', 'note', 'sources → readers'), drawing),
    update(all) {
      const stores = all.map(({ store }) => store);
      const next = stores.flatMap(({ id, name, sources }) => [
        name,
        id,
        ...[...sources].map((source) => source.id),
      ]);
      if (!shallowEqual(next, shape)) draw(stores);
      shape = next;

      const now = performance.now();
      for (const { store, hasChanged } of all) if (hasChanged) changedAt.set(store.id, now);
      const isLit = (id: GraphNode): boolean => now - (changedAt.get(id) ?? -Infinity) < LIT_MS;
      for (const { store, status, matchesFilter } of all) {
        const { box, arrows } = drawn.get(store.id)!;
        const state = store.contract && !store.node ? 'waiting' : status;
        const emphasis = `${isLit(store.id) ? ' lit' : ''}${matchesFilter ? '' : ' dimmed'}`;
        setClass(box, `box ${kindOfStore(store)} ${state}${emphasis}`);
        for (const [source, arrow] of arrows) {
          setClass(arrow, isLit(source) && isLit(store.id) ? 'arrow lit' : 'arrow');
        }
      }
    },
  };
}

function drawBox(store: Store, { label, x, y, width }: Place): SVGElement {
  const sources = [...store.sources].map(({ name }) => name).join(', ');
  const kind = kindOfStore(store);
  return svg(
    'g',
    { role: 'button', tabindex: -1, transform: `translate(${x} ${y - BOX_HEIGHT / 2})` },
    svg('title', {}, `${store.name}: ${kind}${sources && `, fed by ${sources}`}`),
    svg('rect', { width, height: BOX_HEIGHT, rx: store.contract || holdsValue(store.id) ? 5 : 12 }),
    svg('text', { x: width / 2, y: BOX_HEIGHT / 2 }, label),
  );
}

/** From the first place, along the lanes between, to the last. */
function drawArrow([from, ...rest]: Place[]): SVGElement {
  let [x, y] = [from!.x + from!.width, from!.y];
  let d = `M${x} ${y}`;
  for (const to of rest) {
    const middle = (x + to.x - 6) / 2;
    d += `C${middle} ${y} ${middle} ${to.y} ${to.x - 6} ${to.y}`;
    [x, y] = [to === rest.at(-1) ? to.x - 1 : to.x + to.width, to.y];
    d += `H${x}`;
  }
  return svg('path', { d: `${d}m-4 -3.5l4 3.5l-4 3.5` });
}
