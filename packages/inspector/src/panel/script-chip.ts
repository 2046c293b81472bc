import { element } from './dom';

/** Far enough apart to tell at a glance. A script keeps the one that it got first. */
const HUES = [250, 150, 30, 320, 200, 85, 290, 0];
const hues = new Map<string, number>();

/** The address, less what it has in common with the page's. */
export function scriptName(script: string): string {
  if (script.startsWith(`${location.origin}/`))
    return script.slice(location.origin.length + 1) || '/';
  return script
    .replace(`${location.protocol}//${location.hostname}:`, ':')
    .replace(/^https?:\/\//, '');
}

export function scriptChip(script: string): HTMLElement {
  if (!hues.has(script)) hues.set(script, HUES[hues.size % HUES.length]!);
  const label = scriptName(script).replace(/\/index\.m?js$/, '');
  const chip = element('span', { class: 'script', title: script }, label);
  chip.style.setProperty('--hue', `${hues.get(script)}`);
  return chip;
}
