/** ESLint listeners that call `visit` with the string literal of each import and re-export. */
export function onImport(visit) {
  const listener = ({ source }) => {
    if (typeof source?.value === 'string') visit(source);
  };
  return {
    ImportDeclaration: listener,
    ImportExpression: listener,
    ExportAllDeclaration: listener,
    ExportNamedDeclaration: listener,
    TSImportType: listener,
  };
}

export function isRelative(specifier) {
  return specifier.startsWith('.');
}
