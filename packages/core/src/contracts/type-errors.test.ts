import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const prelude = `import { contract, createStore, provide } from '../index';
import type { Compatible } from '../testing/index';
import type { Contract } from '../index';
type Old = Contract<{ id: string; count: number }, { add(id: string, count?: number): number }>;
type WithValue<T> = Contract<T, Old['actions']>;
type WithActions<Actions> = Contract<ReturnType<Old['get']>, Actions>;
interface CartActions { add(id: string): void; count(): number }
const cart = contract<string[], CartActions>('shop/cart@1', { fallback: [] });
const [owner, store] = ['cart', createStore<string[]>([])];
`;

const mistakes = {
  'provide(cart, { owner, store, actions: { count: () => 1 } });': "Property 'add' is missing",
  'provide(cart, { owner, store, actions: { ad() {}, count: () => 1 } });': "'ad' does not exist",
  'provide(cart, { owner, store, actions: { add(id: number) {}, count: () => 1 } });':
    "Type 'string' is not assignable to type 'number'",
  "provide(cart, { owner, store, actions: { add() {}, count: () => 'one' } });":
    "Type 'string' is not assignable to type 'number | Promise<number>'",
  'cart.actions.add(1);':
    "Argument of type 'number' is not assignable to parameter of type 'string'",
  'cart.set([]);': "Property 'set' does not exist on type 'Contract<string[], CartActions>'",
  'true satisfies Compatible<Old, WithValue<{ id: string }>>;': 'the value no longer fits',
  'true satisfies Compatible<Old, WithValue<{ id: number; count: number }>>;':
    'the value no longer fits',
  'true satisfies Compatible<Old, WithActions<{}>>;': 'the action add was removed',
  'true satisfies Compatible<Old, WithActions<{ add(id: string, count: number): number }>>;':
    'the action add no longer takes the old arguments',
  "true satisfies Compatible<Old, WithActions<{ add(id: 'tea'): number }>>;":
    'the action add no longer takes the old arguments',
  'true satisfies Compatible<Old, WithActions<{ add(id: string): void }>>;':
    'the action add no longer returns the old type',
  'true satisfies Compatible<Old, Contract<string>>;': '"the action add was removed"',
};

test('each mistake gets one short error that names it', () => {
  const path = join(import.meta.dirname, 'mistakes.ts').replaceAll('\\', '/');
  const options = { strict: true, types: [], lib: ['lib.es2022.d.ts', 'lib.dom.d.ts'] };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) =>
    name === path ? prelude + Object.keys(mistakes).join('\n') : readFile(name);
  const program = ts.createProgram([path], options, host);
  const messages = program
    .getSemanticDiagnostics(program.getSourceFile(path))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
  expect(messages).toEqual(Object.values(mistakes).map((text) => expect.stringContaining(text)));
  expect(messages.filter((message) => message.length > 200)).toEqual([]);
});
