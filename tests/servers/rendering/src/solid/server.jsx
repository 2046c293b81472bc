import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { renderToStream, renderToString, renderToStringAsync } from 'solid-js/web';
import { Page } from './Page.jsx';

export const toString = (props) => renderToString(() => <Page {...props} />);

export const toStringAsync = (props) => renderToStringAsync(() => <Page {...props} />);

export function toNodeStream(props) {
  const body = new PassThrough();
  renderToStream(() => <Page {...props} />).pipe(body);
  return text(body);
}
