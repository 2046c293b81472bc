import { render } from 'solid-js/web';
import type { Mount } from '../../../contract';
import { Summary } from './Summary';

export const mount: Mount = (target) => render(() => <Summary />, target);
