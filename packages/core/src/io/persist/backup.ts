import type { PersistStorage } from '../../external/storage';
import { askStorage } from './ask-storage';
import type { Steps } from './steps';

/** An app may displace readable data on every visit, and copies of that must not fill the storage. */
const READABLE_BACKUPS = 5;
const MAX_BACKUPS = 1000;

/**
 * Keeps `text` under the first free one of `<key>.backup`, `<key>.backup.2`, ..., unless one on the
 * way has it already. Those are never replaced; `<key>.backup.latest` is.
 */
export function* backUp(
  storage: PersistStorage,
  key: string,
  text: string,
  isReadable: boolean,
): Steps {
  for (let number = 1; number <= (isReadable ? READABLE_BACKUPS : MAX_BACKUPS); number++) {
    const backupKey = number === 1 ? `${key}.backup` : `${key}.backup.${number}`;
    const held = yield* askStorage(() => storage.getItem(backupKey));
    if (held == null) yield* askStorage(() => storage.setItem(backupKey, text));
    if (held == null || held === text) return;
  }
  if (!isReadable) throw new Error(`it has ${MAX_BACKUPS} backups already. Remove some.`);
  yield* askStorage(() => storage.setItem(`${key}.backup.latest`, text));
}
