// Builds the host and its three remotes twice: with core as a singleton, and with a copy in each.
import { execFileSync } from 'node:child_process';

for (const SHARING of ['singleton', 'copies']) {
  for (const APP of ['host', 'cart', 'react', 'vue']) {
    // The plugin keeps state in its module, so each build needs a process of its own.
    execFileSync('vite', ['build'], { env: { ...process.env, SHARING, APP }, stdio: 'inherit' });
  }
}
