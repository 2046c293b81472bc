import { reactConfig } from '../../../packages/react/test/config.js';

export default reactConfig(18);
