import { render } from 'solid-js/web';
import type { Mount } from '../../../common/mount';
import { Summary } from './Summary';

export const mount: Mount = (target) => render(() => <Summary />, target);
