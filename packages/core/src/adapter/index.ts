export { isWritable } from '../store/handle';
