export { default } from './api';
