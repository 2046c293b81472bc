import { renderToString } from 'solid-js/web';
import { createProfile, Profile } from './profile';
import * as scenes from './scenes';
import { major } from './version';

export const driver = {
  major,
  render: (props) => renderToString(() => <scenes.Reader {...props} />),
  renderDeep: (store = createProfile()) => renderToString(() => <Profile store={store} />),
};
