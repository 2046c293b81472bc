import { reactConfig } from './test/config.js';

export default reactConfig(19);
