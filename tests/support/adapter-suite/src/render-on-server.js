import { contract, createStore, provide } from '@crosstore/core';
import { dehydrateStores, withoutScope } from '@crosstore/core/server';

/** Gives the hydration tests real server output, made where there is no `document`. */
export default async function renderOnServer(project) {
  const { driver } = await project.import(project.getProvidedContext().serverDriver);
  const render = (value) => driver.render({ store: createStore(value), show: String });
  project.provide('serverHtml', { light: await render('light'), sepia: await render('sepia') });
  // For the adapters that have a deep view.
  project.provide('deepHtml', await driver.renderDeep?.());
  project.provide(
    'sepiaState',
    withoutScope(() => dehydrateStores({ theme: createStore('sepia') })),
  );
  const theme = contract('suite/hydrated@1', { fallback: 'light' });
  provide(theme, { owner: 'host', store: createStore('sepia') });
  project.provide(
    'contractState',
    withoutScope(() => dehydrateStores({ theme })),
  );
}
