export { registerClass, type ClassCodec } from './classes';
