import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { renderToPipeableStream, renderToReadableStream, renderToString } from 'react-dom/server';
import { Page } from './Page.jsx';

export const toString = (props) => renderToString(<Page {...props} />);

export const toWebStream = async (props) => text(await renderToReadableStream(<Page {...props} />));

export function toNodeStream(props) {
  const body = new PassThrough();
  const stream = renderToPipeableStream(<Page {...props} />, {
    onShellReady: () => stream.pipe(body),
    onError: (error) => body.destroy(error),
  });
  return text(body);
}
