import { hydrateRoot } from 'react-dom/client';
import { Orders } from './Orders';

export function start(container: HTMLElement): void {
  hydrateRoot(container, <Orders />);
}
