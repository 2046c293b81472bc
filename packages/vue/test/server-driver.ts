import { createSSRApp, version } from 'vue';
import { renderToString } from 'vue/server-renderer';
import { createProfile } from './create-profile';
import Profile from './Profile.vue';
import Reader from './Reader.vue';

export const driver = {
  major: parseInt(version),
  render: (props) => renderToString(createSSRApp(Reader, props)),
  renderDeep: (store = createProfile()) => renderToString(createSSRApp(Profile, { store })),
};
