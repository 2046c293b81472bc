import { createSSRApp, version } from 'vue';
import { renderToString } from 'vue/server-renderer';
import Reader from './Reader.vue';

export const driver = {
  major: parseInt(version),
  render: (props) => renderToString(createSSRApp(Reader, props)),
};
