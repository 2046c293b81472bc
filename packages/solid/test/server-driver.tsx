import { renderToString } from 'solid-js/web';
import * as scenes from './scenes';
import { major } from './version';

export const driver = {
  major,
  render: (props) => renderToString(() => <scenes.Reader {...props} />),
};
