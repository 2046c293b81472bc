import vue from '@vitejs/plugin-vue';
import { appConfig } from '../app-config.ts';

export default appConfig('cart', 'src/main.ts', vue());
