import { adapterConfig } from '@crosstore/adapter-suite/config';

export const reactConfig = (major) =>
  adapterConfig({
    adapter: new URL('..', import.meta.url),
    major,
    framework: ['react', 'react-dom'],
    // Vite can choose React only for an ES module that it loads itself.
    alias: {
      '@testing-library/react': '@testing-library/react/dist/@testing-library/react.esm.js',
    },
    inline: ['@testing-library/react'],
  });
