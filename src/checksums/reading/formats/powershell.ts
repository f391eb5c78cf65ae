import { t } from '@vscode/l10n';
import type { EntryExtras, Span } from '../list';
import { readStatement } from '../file-name';
import type { Dialect, Scanner } from '../scanner';

/** `Get-FileHash` as a table, with whichever of its columns were selected. */
export const powershellTable: Dialect = (line, scanner) => {
  const titles = line.trim().split(/\s+/, 5);
  const isHeader =
    titles.includes('Hash') && titles.every((title) => /^(?:Algorithm|Hash|Path|Name|File(?:Name)?)$/.test(title));
  if (!isHeader || !/^[- ]*-[- ]*$/.test(scanner.text(scanner.at + 1)) || new Set(titles).size < titles.length)
    return false;
  scanner.at++;
  const nameTitle = titles.find((title) => title !== 'Algorithm' && title !== 'Hash');
  const cells = titles.map((title) => (title === nameTitle ? '(\\S(?:.*\\S)?)' : '(\\S+)'));
  const patterns = [cells, cells.filter((_, index) => titles[index] !== nameTitle)].map(
    (cells) => new RegExp(`^${cells.join(' +')}$`, 'd'),
  );

  scanner.table = (line) => {
    if (line.trim() === '') return scanner.text(scanner.at - 1).startsWith('-');
    const withName = line.length < 2048 ? patterns[0]?.exec(line.trimEnd()) : undefined;
    const row = withName ?? patterns[1]?.exec(line.trimEnd());
    if (!row) return scanner.problem(t('This row does not have the columns that the header declares.'));
    const present = withName ? titles : titles.filter((title) => title !== nameTitle);
    const cell = (title = ''): Span | undefined =>
      present.includes(title) ? scanner.spanOf(row, present.indexOf(title) + 1) : undefined;
    return addRecord(scanner, scanner.at, cell('Algorithm'), cell('Hash'), cell(nameTitle));
  };
  return true;
};

/** `Get-FileHash | Format-List`. A long value goes on in the next lines, indented. */
export const powershellList: Dialect = (line, scanner) => {
  const field = /^(Algorithm|Hash|Path) +: ?/;
  if (!field.test(line)) return false;
  const firstLine = scanner.at;
  const fields = new Map<string, Span>();
  for (let match; (match = field.exec(scanner.text(scanner.at))) && !fields.has(match[1] ?? ''); scanner.at++) {
    const [line, start] = [scanner.at, match[0].length];
    while (scanner.text(scanner.at + 1).search(/\S/) === start) scanner.at++;
    const end = Math.max(scanner.text(scanner.at).trimEnd().length, start);
    fields.set(match[1] ?? '', scanner.at === line ? { line, start, end } : { line, start, end, endLine: scanner.at });
  }
  scanner.at--;
  const path = fields.get('Path');
  return addRecord(
    scanner,
    firstLine,
    fields.get('Algorithm'),
    fields.get('Hash'),
    path?.start === path?.end && !path?.endLine ? undefined : path,
  );
};

function addRecord(scanner: Scanner, firstLine: number, algorithm?: Span, digest?: Span, name?: Span): true {
  if (!digest) return scanner.problem(t('This record has no digest.'));
  const label = algorithm && scanner.slice(algorithm);
  const statement = label === undefined ? undefined : readStatement(label);
  if (label !== undefined && !statement) return scanner.problem(t('Unknown algorithm: {0}', label));

  const digestText = unwrapped(scanner, digest);
  if (isCut(digestText)) return scanner.problem(t('PowerShell cut this digest short to fit the window.'));
  const extras: EntryExtras | undefined =
    name && isCut(scanner.slice(name))
      ? {
          refusal: { reason: t('PowerShell cut this path short to fit the window.') },
          otherNames: scanner.subject === undefined ? [] : [scanner.subject],
        }
      : name?.endLine === undefined
        ? undefined
        : { otherNames: [unwrapped(scanner, name)] };
  return scanner.add({ digest, digestText, name, statement, firstLine, extras });
}

/** Without the blanks at the breaks, which may be padding or may belong to a name. */
function unwrapped(scanner: Scanner, span: Span): string {
  if (span.endLine === undefined) return scanner.slice(span);
  let text = scanner.text(span.line).slice(span.start).trim();
  for (let line = span.line + 1; line <= span.endLine; line++) text += scanner.text(line).trim();
  return text;
}

function isCut(text: string): boolean {
  return text.endsWith('...') || text.endsWith('…');
}
