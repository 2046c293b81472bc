// The host has no framework and no store: it only loads and mounts the apps.
import { offerInspector } from './inspect';
import { startModel } from './model';
import { startPanel } from './panel';

offerInspector(document.querySelector('#inspect')!);
startModel(document.querySelector('#model-notice')!);

for (const panel of document.querySelectorAll<HTMLElement>('[data-app]')) {
  startPanel(panel, panel.dataset.app!);
}
