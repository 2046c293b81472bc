import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../../../scripts/commands.js';
import { loadableEntries } from '../../../scripts/packages.js';
import { pages } from './pages.js';

const pageAt = (path) => pages.find((page) => page.path === path);

const linksOf = ({ path, prose }) =>
  [...prose.replace(/`[^`\n]*`/g, '').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(
    ([, file, anchor]) => ({ target: file ? join(dirname(path), file) : path, anchor }),
  );

const anchorsOf = ({ prose }) =>
  [...prose.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(pages)('the links of $path lead somewhere', (page) => {
  const broken = linksOf(page).filter(({ target, anchor }) =>
    anchor && pageAt(target)
      ? !anchorsOf(pageAt(target)).includes(anchor)
      : !existsSync(join(root, target)),
  );
  expect(broken).toEqual([]);
});

test('the README links to every guide', () => {
  const linked = linksOf(pageAt('README.md')).map(({ target }) => target);
  const manual = pages.map(({ path }) => path).filter((path) => dirname(path) === 'docs');
  expect(manual.filter((path) => !linked.includes(path))).toEqual([]);
});

test('a guide links to every reference page', () => {
  const inFolder = (folder) => pages.filter(({ path }) => dirname(path) === folder);
  const linked = inFolder('docs').flatMap(linksOf);
  const isLinked = ({ path }) => linked.some(({ target }) => target === path);
  expect(inFolder('docs/reference').filter((page) => !isLinked(page))).toEqual([]);
});

test.each(loadableEntries)(
  'the reference has every export of $specifier',
  async ({ id, specifier }) => {
    const coreReference = specifier.endsWith('/adapter') ? 'reference/adapters' : 'reference/api';
    const { prose, blocks } = pageAt(`docs/${id === 'core' ? coreReference : id}.md`);
    const words = new Set([prose, ...blocks.map(({ code }) => code)].join(' ').split(/\W+/));
    expect(Object.keys(await import(specifier)).filter((name) => !words.has(name))).toEqual([]);
  },
);
