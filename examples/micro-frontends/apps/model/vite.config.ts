import { appConfig } from '../app-config.ts';

export default appConfig('model', 'src/main.ts');
