export { bindYjs } from './bind-yjs';
