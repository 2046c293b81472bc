import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const prelude = `import { contract, createStore, provide } from '../index';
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
