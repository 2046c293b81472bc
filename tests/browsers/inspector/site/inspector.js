import { inspect } from '@crosstore/inspector';

globalThis.inspect = inspect;
document.querySelector('button').addEventListener('click', () => inspect());
