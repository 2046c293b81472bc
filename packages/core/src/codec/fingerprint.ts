import { flatText } from './flat-text';

/** Tells whether two realms hold the same value without sending it. None if it has no text form. */
export function fingerprint(value: unknown): string | undefined {
  try {
    return hash(flatText(value));
  } catch {
    return undefined;
  }
}

/** Two 32-bit multiplicative hashes side by side. Part of the payload's format. */
export function hash(text: string): string {
  let first = 0x811c9dc5;
  let second = text.length;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    first = Math.imul(first ^ unit, 0x01000193);
    second = Math.imul(second ^ (second >>> 15) ^ unit, 0x9e3779b1);
  }
  return `${(first >>> 0).toString(36)}-${(second >>> 0).toString(36)}`;
}
