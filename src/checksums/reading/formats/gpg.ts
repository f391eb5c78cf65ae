import { t } from '@vscode/l10n';
import { readStatement } from '../file-name';
import type { Dialect } from '../scanner';
import { URL_ENCODED } from '../spellings';

const GROUPS =
  /^ *(?:[0-9A-F]{2}(?: {1,2}[0-9A-F]{2})*|[0-9A-F]{4}(?: {1,2}[0-9A-F]{4})*|[0-9A-F]{8}(?: [0-9A-F]{8})*) *$/;
const MOST_LINES = 8;
/** OpenPGP's numbers, as `--with-colons` writes them. */
const NUMBERED: Partial<Record<string, string>> = {
  1: 'md5',
  2: 'sha1',
  3: 'rmd160',
  8: 'sha256',
  9: 'sha384',
  10: 'sha512',
  11: 'sha224',
};

/** `gpg --print-md` and `--print-mds`: `NAME: [TAG =] GROUPS`, wrapped over lines that need not be indented. */
export const gpg: Dialect = (line, scanner) => {
  const colons = /^(.*):(\d{1,2}):([0-9A-F]{32,}):\s*$/d.exec(line);
  if (colons) {
    const label = NUMBERED[colons[2] ?? ''];
    if (label === undefined) return scanner.problem(t('Unknown algorithm: {0}', colons[2] ?? ''));
    return scanner.add({
      digest: scanner.spanOf(colons, 3),
      name: colons[1] ? scanner.spanOf(colons, 1) : undefined,
      statement: readStatement(label),
      spelling: URL_ENCODED,
    });
  }

  const firstLine = scanner.at;
  const colon = line.lastIndexOf(':');
  const name = colon > 0 ? scanner.span(0, colon) : undefined;
  // After a long name, even the tag goes to the next line.
  const startsBelow = colon > 0 && line.slice(colon + 1).trim() === '';
  const [digestLine, from] = startsBelow ? [firstLine + 1, 0] : [firstLine, colon + 1];
  const [prefix = '', tag] = /^ *(?:(\w+) = *)?/.exec(scanner.text(digestLine).slice(from)) ?? [];
  const start = from + prefix.length;
  const parts = [scanner.text(digestLine).slice(start)];
  if (!GROUPS.test(parts[0] ?? '') && !(tag && parts[0]?.trim() === '')) return false;
  // The first line of a wrapped SHA-512 can look like a whole shorter digest, so all are joined before judging.
  while (parts.length < MOST_LINES && GROUPS.test(scanner.text(digestLine + parts.length)))
    parts.push(scanner.text(digestLine + parts.length));
  const digestText = parts.join('').replaceAll(' ', '');
  if (digestText.length < 16 || !parts.join(' ').trim().includes(' ')) return false;

  scanner.at = digestLine + parts.length - 1;
  const end = scanner.text(scanner.at).trimEnd().length;
  const statement = tag === undefined ? undefined : (readStatement(tag) ?? { label: tag });
  return scanner.add({
    digest: { line: digestLine, start, end, endLine: scanner.at },
    digestText,
    name,
    statement,
    firstLine,
  });
};
