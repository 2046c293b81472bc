export { bindUrl, type BindUrlOptions } from './bind-url';
