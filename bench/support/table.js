/** Prints a Markdown table, ready for docs/performance.md. */
export function printTable(title, header, rows) {
  const widths = header.map((_, column) =>
    Math.max(...[header, ...rows].map((row) => row[column].length), 3),
  );
  const line = (cells) =>
    `| ${cells.map((cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[0]))).join(' | ')} |`;
  const rule = widths.map((width, column) => '-'.repeat(width - 1) + (column ? ':' : '-'));
  console.log(`\n${title}\n\n${[header, rule, ...rows].map(line).join('\n')}`);
}

/** Three significant digits, or a dash for a workload that the library cannot do. */
export function figure(value) {
  return value === undefined ? '-' : Number(value.toPrecision(3)).toLocaleString('en-US');
}
