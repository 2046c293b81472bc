import solid from 'vite-plugin-solid';
import { appConfig } from '../app-config.ts';

export default appConfig('summary', 'src/main.tsx', solid());
