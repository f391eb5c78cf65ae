import { t } from '@vscode/l10n';
import { noDigestMessage } from '../raw-entry';
import type { EntryExtras, TextSpan } from '../entry';
import { spanOf, type ChecksumText } from '../checksum-text';
import { parseAlgorithmHint } from '../algorithm-hint';
import { unknownAlgorithmMessage, wrongColumnsMessage, type Format, type LineParser, type ParsedLines } from './format';

const FIELD = /^(Algorithm|Hash|Path) +: ?/;

/** `Get-FileHash` as a table, with whichever of its columns were selected. */
export const powershellTable: Format = {
  name: 'PowerShell',
  read(line, header, checksumText) {
    if (!line.includes('Hash') || !/^ *-[- ]*$/.test(checksumText.text(header + 1))) return undefined;
    const titles = line.trim().split(/\s+/, 5);
    const isHeader = titles.every((title) => /^(?:Algorithm|Hash|Path|Name|File(?:Name)?)$/.test(title));
    if (!isHeader || new Set(titles).size < titles.length) return undefined;
    const nameTitle = titles.find((title) => title !== 'Algorithm' && title !== 'Hash');
    const cells = titles.map((title) => (title === nameTitle ? '(\\S(?:.*\\S)?)' : '(\\S+)'));
    const patterns = [cells, cells.filter((_, index) => titles[index] !== nameTitle)].map(
      (cells) => new RegExp(`^${cells.join(' +')}$`, 'd'),
    );

    const next: LineParser = (line, at) => {
      if (line.trim() === '') return at === header + 2 ? { next } : {};
      const withName = line.length < 2048 ? patterns[0]?.exec(line.trimEnd()) : undefined;
      const row = withName ?? patterns[1]?.exec(line.trimEnd());
      if (!row) return { problem: wrongColumnsMessage(), next };
      const present = withName ? titles : titles.filter((title) => title !== nameTitle);
      const cell = (title = ''): TextSpan | undefined =>
        present.includes(title) ? spanOf(row, present.indexOf(title) + 1, at) : undefined;
      return { ...record(checksumText, cell('Algorithm'), cell('Hash'), cell(nameTitle)), next };
    };
    return { lastLine: header + 1, next };
  },
};

/** The output of `Get-FileHash | Format-List`. A long value continues on the following lines, indented. */
export const powershellList: Format = {
  name: 'PowerShell',
  read(_, first, checksumText) {
    const fields = new Map<string, TextSpan>();
    let at = first;
    for (let match; (match = FIELD.exec(checksumText.text(at))) && !fields.has(match[1] ?? ''); at++) {
      const line = at;
      const start = match[0].length;
      while (checksumText.text(at + 1).search(/\S/) === start) at++;
      const end = Math.max(checksumText.text(at).trimEnd().length, start);
      fields.set(match[1] ?? '', at === line ? { line, start, end } : { line, start, end, endLine: at });
    }
    const path = fields.get('Path');
    // Without a path, other fields may hold the name, and the free-form reader will find it.
    if (fields.size === 0 || ((!path || fields.size === 1) && checksumText.subject === undefined)) return undefined;
    const name = path?.start === path?.end && !path?.endLine ? undefined : path;
    return { ...record(checksumText, fields.get('Algorithm'), fields.get('Hash'), name), lastLine: at - 1 };
  },
};

function record(checksumText: ChecksumText, algorithm?: TextSpan, digest?: TextSpan, name?: TextSpan): ParsedLines {
  if (!digest) return { problem: noDigestMessage() };
  const label = algorithm && checksumText.slice(algorithm);
  const algorithmHint = label === undefined ? undefined : parseAlgorithmHint(label);
  if (label !== undefined && !algorithmHint) return { problem: unknownAlgorithmMessage(label) };

  const digestText = unwrapped(checksumText, digest);
  if (isTruncated(digestText))
    return { problem: t('PowerShell shortened this hash to fit its window, so it cannot be checked.') };
  return {
    rawEntries: [{ digest, digestText, name, algorithmHint, extras: name && alternateNames(checksumText, name) }],
  };
}

function alternateNames(checksumText: ChecksumText, name: TextSpan): EntryExtras | undefined {
  if (!isTruncated(checksumText.slice(name)))
    return name.endLine === undefined ? undefined : { otherNames: [unwrapped(checksumText, name)] };
  const refusal = { reason: t('PowerShell shortened this path to fit its window, so the file cannot be found.') };
  return { refusal, otherNames: checksumText.subject === undefined ? [] : [checksumText.subject] };
}

/** Joins a wrapped value without the whitespace at the line breaks, which may be either padding or part of a name. */
function unwrapped(checksumText: ChecksumText, span: TextSpan): string {
  if (span.endLine === undefined) return checksumText.slice(span);
  let text = checksumText.text(span.line).slice(span.start).trim();
  for (let line = span.line + 1; line <= span.endLine; line++) text += checksumText.text(line).trim();
  return text;
}

function isTruncated(text: string): boolean {
  return text.endsWith('...') || text.endsWith('…');
}
