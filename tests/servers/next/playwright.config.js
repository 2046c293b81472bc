import { browserConfig } from '@crosstore/browser-kit';

// What `--versions` adds. Without a version, the example's own is used.
const others = [
  { version: '15', bundler: 'webpack' },
  { version: '16.4', bundler: 'turbopack' },
  { version: '16.0', bundler: 'turbopack' },
  { bundler: 'webpack' },
  { version: '15', bundler: 'turbopack' },
  { version: '16.0', bundler: 'webpack' },
].map((metadata) => ({
  name: `${metadata.version ?? 'locked'}-${metadata.bundler}`,
  metadata,
  // These test the package's production builds alone.
  testIgnore: 'control.spec.js',
  grepInvert: /the dev server/,
}));

export default browserConfig({
  // A file's set-up installs and builds an app.
  timeout: 600_000,
  projects: [
    { name: 'locked-turbopack', metadata: { bundler: 'turbopack' } },
    ...(process.env.META_VERSIONS ? others : []),
  ],
});
