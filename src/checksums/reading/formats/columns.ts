import { t } from '@vscode/l10n';
import type { Span } from '../list';
import { readStatement, type Statement } from '../file-name';
import type { Dialect, Scanner } from '../scanner';
import { QUOTED, without } from '../spellings';
import { readHeading } from './heading';

const NAME_TITLES = [
  /^(?:relative|file|full)?[ _-]?path$|^full ?name$/i,
  /^(?:file[ _-]?)?name$|^(?:file|asset|artifact|download|package)$/i,
];
const DIGEST_TITLE = /^(?:file[ _-]?)?(?:hash|checksum|digest|sum)(?:[ _-]?value)?$/i;
const SIZE_TITLE = /^(?:size|length|bytes|size[ _(]*bytes\)?)$/i;
const MOST_COLUMNS = 256;

interface Cell extends Span {
  readonly isQuoted: boolean;
}

/** Tables whose header names the columns: PowerShell's CSV, a spreadsheet's, and Markdown's. */
export const columns: Dialect = (line, scanner) => {
  if (/^sep=.$/.test(line)) return true;
  if (line.length > 4096) return false;
  return ['|', ',', ';', '\t'].some((separator) => line.includes(separator) && readHeader(separator, scanner));
};

function readHeader(separator: string, scanner: Scanner): boolean {
  const titles = splitCells(separator, scanner).map((cell) => scanner.slice(cell).trim());
  const find = (title: RegExp): number => titles.findIndex((text) => title.test(text));
  const nameColumn = NAME_TITLES.map(find).find((index) => index >= 0);
  const digestColumns = titles.flatMap((title, index): { index: number; statement: Statement | undefined }[] => {
    const statement =
      readHeading(title.replaceAll('_', ' ')) ??
      (/^[a-z]+$/.test(title) && title.length > 4 ? readStatement(title) : undefined);
    return (statement ?? DIGEST_TITLE.test(title)) ? [{ index, statement }] : [];
  });
  if (nameColumn === undefined || digestColumns.length === 0) return false;
  const [algorithmColumn, sizeColumn] = [find(/^algorithm$/i), find(SIZE_TITLE)];
  const understood = 1 + digestColumns.length + Number(algorithmColumn >= 0) + Number(sizeColumn >= 0);
  const extras = titles.filter(Boolean).length > understood ? { isUnique: true } : undefined;
  const unquoted = without(new RegExp(`["${separator}]`));

  scanner.table = (line) => {
    if (/^[\s",;|:-]*$/.test(line)) return true;
    if (!line.includes(separator)) return false;
    const cells = splitCells(separator, scanner);
    if (cells.length === titles.length && cells.every((cell, index) => scanner.slice(cell).trim() === titles[index]))
      return true;
    const [name, size, algorithm] = [cells[nameColumn], cells[sizeColumn], cells[algorithmColumn]];
    const label = algorithm && scanner.slice(algorithm);
    const stated = label ? readStatement(label) : undefined;
    if (label && !stated) return scanner.problem(t('Unknown algorithm: {0}', label));
    for (const { index, statement } of digestColumns) {
      const digest = cells[index];
      if (!digest || !name) return scanner.problem(t('This row does not have the columns that the header declares.'));
      const isInBytes = size && /^\d+$/.test(scanner.slice(size));
      scanner.add({
        digest,
        name,
        size: isInBytes ? size : undefined,
        statement: statement ?? stated,
        spelling: name.isQuoted ? QUOTED : unquoted,
        extras,
      });
    }
    return true;
  };
  return true;
}

/** A library would give the values, but quick fixes and links need their columns. */
function splitCells(separator: string, scanner: Scanner): Cell[] {
  const line = scanner.text(scanner.at);
  const cells: Cell[] = [];
  for (let from = 0; from <= line.length && cells.length < MOST_COLUMNS;) {
    const quoted = /^ *"((?:[^"]|"")*)"/d.exec(line.slice(from));
    const next = line.indexOf(separator, from + (quoted?.[0].length ?? 0));
    const to = next < 0 ? line.length : next;
    const text = line.slice(from, to);
    // In Markdown, a cell may be code or a link.
    const dressed = separator === '|' ? /^ *(?:`([^`]+)`|\[`?([^\]`]+)`?\]\()/d.exec(text) : null;
    const bare = [
      text.length - text.trimStart().length,
      Math.max(text.trimEnd().length, text.length - text.trimStart().length),
    ] as const;
    const [start, end] = quoted?.indices?.[1] ?? dressed?.indices?.[1] ?? dressed?.indices?.[2] ?? bare;
    cells.push({ line: scanner.at, start: from + start, end: from + end, isQuoted: quoted !== null });
    from = to + 1;
  }
  return cells;
}
