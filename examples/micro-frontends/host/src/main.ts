// The host knows nothing of any framework, or of Crosstore: it only loads and mounts the apps.
import { startModel } from './model';
import { startPanel } from './panel';

startModel(document.querySelector('#model-notice')!);

for (const panel of document.querySelectorAll<HTMLElement>('[data-app]')) {
  startPanel(panel, panel.dataset.app!);
}
