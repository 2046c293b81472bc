import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { afterEach, expect, test, vi } from 'vitest';
import { loadCopy } from '../../test/copies';

/** Each interface and enum of protocol.ts, with the names of its members. */
function readMembers() {
  const text = readFileSync(new URL('protocol.ts', import.meta.url), 'utf8');
  const declarations = ts
    .createSourceFile('protocol.ts', text, ts.ScriptTarget.Latest, true)
    .statements.filter((node) => ts.isInterfaceDeclaration(node) || ts.isEnumDeclaration(node));
  return declarations.flatMap(({ name, members }) =>
    members.map((member) => `${name.text}.${member.name!.getText()}`),
  );
}

// Every copy on a page must agree on each of these. Before adding one, see whether a slot will do.
test('the protocol has the listed members', async () => {
  await expect(`${readMembers().join('\n')}\n`).toMatchFileSnapshot('protocol.snapshot.txt');
});

const globals = globalThis as Record<symbol, unknown>;
const RUNTIME = Symbol.for('crosstore');
const ours = globals[RUNTIME];

afterEach(() => {
  globals[RUNTIME] = ours;
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

test.each([0, undefined])(
  'copies that meet protocol %s say so once, and name the fix',
  (number) => {
    const error = vi.spyOn(console, 'error').mockImplementation(() => {});
    delete globals[RUNTIME];
    loadCopy({ index: ['createStore'] });
    Object.assign(globals[RUNTIME]!, { protocol: number });

    loadCopy({ index: ['shared'] }).shared('count', () => 0);
    expect(error).toHaveBeenCalledOnce();
    loadCopy().contract('cart@1', { fallback: [] });
    expect(error).toHaveBeenCalledOnce();
    expect(String(error.mock.calls[0])).toContain('Upgrade Crosstore in all of them');
  },
);

test('copies with one number say nothing', () => {
  const error = vi.spyOn(console, 'error');
  loadCopy();
  expect(error).not.toHaveBeenCalled();
});

test('copies share a runtime though a server gets a document between them', () => {
  const first = loadCopy().shared('before the document', () => ({}));
  vi.stubGlobal('document', { defaultView: {} });
  expect(loadCopy().shared('before the document', () => ({}))).toBe(first);
});
