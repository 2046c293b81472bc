import { Flag, type GraphNode, type Link } from '../protocol';
import { inScope, report, untrack } from './runtime';

export function attach(link: Link): void {
  const first = link.source.observers;
  if (first !== undefined) {
    (link.previousObserver = first.previousObserver!).nextObserver = link;
    first.previousObserver = link;
  } else {
    link.source.observers = link.previousObserver = link;
  }
}

export function detach(link: Link): void {
  const { source, previousObserver, nextObserver } = link;
  (nextObserver ?? source.observers!).previousObserver = previousObserver;
  if (link === source.observers) source.observers = nextObserver;
  else previousObserver!.nextObserver = nextObserver;
  link.previousObserver = link.nextObserver = undefined;
}

/**
 * Call inside a batch, after a node gained or lost a subscriber or an observer. A node that turns
 * live attaches to its sources, and one that ceases to be lets go of them, all the way up.
 */
export function updateLiveness(changed: GraphNode): void {
  if (mustToggle(changed)) toggle([changed]);
}

function toggle(nodes: GraphNode[]): void {
  for (const node of nodes) {
    if (!mustToggle(node)) continue;
    node.flags ^= Flag.Live;
    if (node.compute) node.flags |= Flag.Stale;
    for (let link = node.sources; link; link = link.nextSource) {
      (node.flags & Flag.Live ? attach : detach)(link);
      nodes.push(link.source);
    }
  }
  // User code runs only now that the graph is whole again.
  for (const node of nodes) if (node.start) untrack(() => inScope(node.scope, startOrStop, node));
}

function mustToggle(node: GraphNode): boolean {
  return (
    (node.compute ?? node.start) !== undefined &&
    !(node.flags & Flag.Live) !== (node.observers === undefined && node.next === node)
  );
}

function startOrStop(node: GraphNode): void {
  // `stop` is truthy exactly while started, and the node itself while a hook runs. Hooks never
  // nest: if one changes the node's liveness, this loop catches up afterwards.
  for (let stop; (stop = node.stop) !== node && !stop !== !(node.flags & Flag.Live);) {
    let next: unknown = !stop;
    node.stop = node;
    try {
      if (!stop) next = node.start!(node) || true;
      else if (typeof stop === 'function') stop();
    } catch (error) {
      report(error, node);
    }
    node.stop = next;
  }
}
