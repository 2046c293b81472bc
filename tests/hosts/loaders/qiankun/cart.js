import { startOwner } from '../apps/owner.js';

export const bootstrap = async () => {};
// The sandbox takes back what an app adds to `window` from here until it unmounts.
export const mount = async () => startOwner();
export const unmount = async () => {};
