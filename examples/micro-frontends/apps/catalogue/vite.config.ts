import react from '@vitejs/plugin-react';
import { appConfig } from '../app-config.ts';

export default appConfig('catalogue', 'src/main.tsx', react());
