export let finish;
export const finished = new Promise((resolve) => (finish = resolve));
