import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../../../scripts/commands.js';
import { pages } from './pages.js';

const folder = join(root, 'packages/core/src');
const source = readdirSync(folder, { recursive: true })
  .filter((path) => path.endsWith('.ts') && !path.includes('.test'))
  .map((path) => readFileSync(join(folder, path), 'utf8'))
  .join('\n');

const captures = (text, pattern) => Array.from(text.matchAll(pattern), ([, capture]) => capture);

test('the architecture page lists every field of the runtime and of a node', () => {
  const bodies = captures(source, /interface (?:Runtime|Cause|\w+Node)\b[^{]*\{([^]*?)^\}/gm);
  const fields = [
    ...bodies.flatMap((body) => captures(body, /^ {2}(\w+)/gm)),
    ...captures(source, /Runtime & \{ (\w+)/g),
  ];
  expect(fields).toEqual(expect.arrayContaining(['clock', 'flags', 'standing', 'syncClock']));

  const { prose } = pages.find(({ path }) => path === 'docs/architecture.md');
  expect(fields.filter((field) => !prose.includes(`\`${field}\``))).toEqual([]);
});
