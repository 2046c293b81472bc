// The host knows nothing of any framework, or of Crosstore: it only loads and mounts the apps.
import { startPanel } from './panel';

for (const panel of document.querySelectorAll<HTMLElement>('[data-app]')) {
  startPanel(panel, panel.dataset.app!);
}
