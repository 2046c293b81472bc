import { appConfig } from '../app-config.ts';

export default appConfig('partner', 'src/main.ts');
