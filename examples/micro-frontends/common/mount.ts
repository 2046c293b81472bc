type Unmount = () => void;

/** What each app exports: it renders into `target`, and gives the function that removes it. */
export type Mount = (target: HTMLElement) => Unmount | Promise<Unmount>;
