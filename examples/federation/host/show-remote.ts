import type { Contract } from '@crosstore/core';

/** Mounts a remote in `panel`. Until it provides its contract, the panel has a spinner or Retry. */
export function showRemote(
  panel: Element,
  defineContract: (load: () => Promise<void>) => Contract<unknown>,
  importRemote: () => Promise<{ mount(element: Element): void }>,
): void {
  panel.append(document.querySelector<HTMLTemplateElement>('#notice')!.content.cloneNode(true));
  const spinner = panel.querySelector<HTMLElement>('.spinner')!;
  const failure = panel.querySelector('p')!;
  const outlet = panel.appendChild(document.createElement('div'));

  const owned = defineContract(async () => (await importRemote()).mount(outlet));
  // Subscribing starts the load.
  owned.status.subscribe((status) => {
    spinner.hidden = status !== 'loading';
    failure.hidden = status !== 'failed';
  });
  // Another failure shows in `status`.
  failure.querySelector('button')!.onclick = () => owned.whenProvided().catch(() => {});
}
