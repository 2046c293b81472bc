/**
 * The components that a driver provides. Each prints through its `show` prop, so that the calls to
 * `show` are its renders.
 *
 * - `Reader`: `<output title>` of `show(useStore(store, selector, equals))`, as text and title.
 * - `Pair`: `show(useStore(first), useStore(second))`.
 * - `Rows`: a child component per id in `useStore(ids)`, of `show(useStore(store, (s) => s[id].text))`.
 * - `Row`: that child, with the props `store`, `id` and `show`.
 * - `List`: a child component per id in `listed(useStore(ids))`, of `show(useStore(itemOf(id)))`. The
 *   calls to `listed` are the list's own renders.
 */
export type Scene = 'Reader' | 'Pair' | 'Rows' | 'Row' | 'List';

export interface Mounted {
  container: Element;
  setProps(props: object): unknown;
  /** Resets the error boundary, in a framework that needs it. */
  retry?(): void;
  unmount(): void;
}

export interface Driver {
  /** The major version of the framework that was loaded. */
  major: number;
  /** Mounts a scene inside an error boundary, if the framework has one that a store's error reaches. */
  mount(scene: Scene, props: object, onError: (error: unknown) => void): Mounted;
  /** Hydrates a `Reader`. Returns the function that unmounts it. */
  hydrate(container: Element, props: object): () => void;
  /** Runs `job`, and waits until the framework has drawn the result. */
  act(job: () => unknown): Promise<unknown>;
}

export interface ServerDriver {
  major: number;
  /** Renders a `Reader` to HTML. */
  render(props: object): string | Promise<string>;
}
