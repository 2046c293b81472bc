export * from './filter';
export * from './input';
export * from './samples';
export * from './todos';
