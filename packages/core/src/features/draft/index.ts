export { draft, type Draft } from './draft';
