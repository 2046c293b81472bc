import { renderToString } from 'react-dom/server';
import { Orders } from './Orders';

export const render = (): string => renderToString(<Orders />);
