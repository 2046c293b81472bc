import ts from 'typescript';

/**
 * The declarations of what each file exports, without comments, followed by those of the types that
 * they mention and do not export. Names alone would miss a changed option.
 */
export function describeApi(files: Record<string, string>): string {
  const program = ts.createProgram(Object.values(files), {
    module: ts.ModuleKind.NodeNext,
    types: [],
  });
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true });
  const target = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const ownStatements = (symbol: ts.Symbol) =>
    (symbol.declarations ?? [])
      .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
      .filter((node) => ts.isSourceFile(node.parent ?? node) && !ts.isSourceFile(node))
      .filter((node) => !node.getSourceFile().fileName.includes('node_modules'));

  const printed = new Set<ts.Symbol>();
  const sections = Object.entries(files).map(([specifier, file]) => {
    const exports = checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!)
      .sort((a, b) => a.name.localeCompare(b.name, 'en'));
    const lines = [`// ${specifier} exports: ${exports.map(({ name }) => name).join(', ')}`];
    const pending = new Set(exports.map(target));
    const collect = (node: ts.Node) => {
      const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
      if (symbol) pending.add(target(symbol));
      node.forEachChild(collect);
    };
    for (const symbol of pending) {
      if (printed.has(symbol)) continue;
      printed.add(symbol);
      for (const statement of ownStatements(symbol)) {
        const code = printer.printNode(
          ts.EmitHint.Unspecified,
          statement,
          statement.getSourceFile(),
        );
        // What a module exports, its package need not.
        lines.push(code.replace(/^export /, ''));
        collect(statement);
      }
    }
    return `${lines.join('\n')}\n`;
  });
  return sections.join('\n');
}
