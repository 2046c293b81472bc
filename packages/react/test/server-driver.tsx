import { version } from 'react';
import { renderToString } from 'react-dom/server';
import { Reader } from './scenes';

export const driver = {
  major: parseInt(version),
  render: (props) => renderToString(<Reader {...props} />),
};
