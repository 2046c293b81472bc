// IndexedDB has no `storage` event, so tabs tell each other what they have written.

import type { ChangeListener } from '../storage';

export interface News {
  /** Tells the other tabs. Without a text, they read the key. */
  tell(key: string, text?: string): void;
  /** Tells this page that any key may have changed. */
  tellHere(): void;
  watch(listener: ChangeListener): () => void;
}

export function createNews(name: string): News {
  const listeners = new Set<ChangeListener>();
  /** Open only while somebody listens: a message would evict a page from the back/forward cache. */
  let channel: BroadcastChannel | undefined;

  return {
    tell(key, text) {
      const sender = channel ?? new BroadcastChannel(name);
      sender.postMessage([key, text]);
      if (!channel) sender.close();
    },
    tellHere: () => listeners.forEach((listener) => listener(null)),
    watch(listener) {
      listeners.add(listener);
      channel ??= new BroadcastChannel(name);
      channel.onmessage = ({ data: [key, text] }) => listeners.forEach((each) => each(key, text));
      // Under a test runner the channel is Node's, which would keep the process alive.
      Object(channel).unref?.();
      return () => {
        listeners.delete(listener);
        if (!listeners.size) channel = void channel?.close();
      };
    },
  };
}
