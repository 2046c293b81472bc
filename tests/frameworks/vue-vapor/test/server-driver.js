export { driver } from '../../../../packages/vue/test/server-driver';
