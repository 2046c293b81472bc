/** Call it before the page loads. The result tells what is registered on the page now. */
export async function watchRegistrations(page) {
  await page.addInitScript(countChannels);
  const devtools = await page.context().newCDPSession(page);

  async function listenersOf(expression) {
    const { result } = await devtools.send('Runtime.evaluate', { expression });
    const { listeners } = await devtools.send('DOMDebugger.getEventListeners', {
      objectId: result.objectId,
    });
    await devtools.send('Runtime.releaseObject', { objectId: result.objectId });
    const counts = {};
    for (const { type } of listeners) counts[type] = (counts[type] ?? 0) + 1;
    return counts;
  }

  return async () => {
    await devtools.send('HeapProfiler.collectGarbage');
    return {
      window: await listenersOf('window'),
      document: await listenersOf('document'),
      ...(await page.evaluate(readRuntime)),
    };
  };
}

function countChannels() {
  const open = (globalThis.openChannels = new Set());
  globalThis.BroadcastChannel = class extends BroadcastChannel {
    constructor(name) {
      super(name);
      open.add(this);
    }
    close() {
      open.delete(this);
      super.close();
    }
  };
}

function readRuntime() {
  const { slots } = globalThis[Symbol.for('crosstore')];
  const [probe, count] = ['probe', 'count'].map((name) => slots.get('shared@1').get(name).value);
  probe.calls.length = 0;
  count.update((value) => value + 1);
  return {
    channels: globalThis.openChannels.size,
    provided: [...slots.get('contracts@1').entries.values()]
      .flatMap(({ name, provider }) => (provider ? [name] : []))
      .sort(),
    errorHandlers: slots.get('error-handlers@1').size,
    cartHasSubscribers: probe.cartHasSubscribers,
    callsForOneWrite: probe.calls.toSorted(),
    storesInMemory: probe.storesOfMounts.filter((store) => store.deref()).length,
  };
}
