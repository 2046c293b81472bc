export { devtools, type DevtoolsOptions } from './devtools';
export { logger, type LoggedChange, type LoggerOptions } from './logger';
