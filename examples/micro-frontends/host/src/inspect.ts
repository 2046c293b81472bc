/** Makes `button` open and close the inspector, which is not fetched before the first press. */
export function offerInspector(button: HTMLElement): void {
  let close: (() => void) | undefined;

  button.addEventListener('click', async () => {
    try {
      const { inspect } = await import('@crosstore/inspector');
      // The panel can close itself too, so ask the page whether it is open.
      if (close && document.querySelector('crosstore-inspector')) close();
      else close = inspect();
    } catch (error) {
      console.error('The inspector could not start.', error);
      alert('The inspector could not start. Reload the page to try again.');
    }
  });
}
