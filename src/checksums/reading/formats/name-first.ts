import { t } from '@vscode/l10n';
import { isHex } from '../../../digests/encodings';
import type { Span } from '../list';
import { readStatement } from '../file-name';
import type { Dialect, Scanner } from '../scanner';
import { LEADING } from '../spellings';

/** SFV lines in a file of any name, RHash's `NAME  D1  D2`, and the typed `NAME<tab>DIGEST`, `NAME: DIGEST` and `NAME (ALGO) DIGEST`. */
export const nameFirst: Dialect = (line, scanner) => {
  const digests: Span[] = [];
  let rest = line.trimEnd();
  for (let word; (word = lastWord(rest)) && digests.length < 32;) {
    const before = rest.slice(0, -word.length);
    // Only RHash lists several digests, and it puts two spaces before each.
    if (digests.length > 0 && (!before.endsWith('  ') || !scanner.recognise(word))) break;
    digests.unshift(scanner.span(before.length, rest.length));
    rest = before.trimEnd();
    if (!before.endsWith('  ')) break;
  }
  const [first] = digests;
  if (!first) return false;

  const label = /(?: \(([\w/-]+)\)[:=]?|[:,] ?([\w/-]+) ?[:=]|[ \t]([\w/-]+):| [-=]|[:=,;])$/.exec(rest.slice(-48));
  const labelText = label?.[1] ?? label?.[2] ?? label?.[3];
  const statement = labelText === undefined ? undefined : readStatement(labelText);
  const isSeparator = label && (statement !== undefined || labelText === undefined);
  const end = isSeparator ? rest.length - label[0].length : rest.length - Number(rest.endsWith(':'));
  const name = scanner.span(rest.length - rest.trimStart().length, end);
  const lastDigits = scanner.slice(digests.at(-1) ?? first);
  if (
    name.start >= end ||
    !scanner.recognise(lastDigits, statement) ||
    (!statement && isTitle(scanner.slice(name), lastDigits, scanner))
  )
    return false;
  // What is left of one of several digests, or of one in groups, must not become part of a name that is merely missing.
  if (/ {2}[0-9a-f]{6,}(?: {2}|$)|(?: [0-9a-f]{8}){3}[^.]{0,140}$/i.test(scanner.slice(name)))
    return scanner.problem(t('This looks like an entry, but its digest is malformed.'));
  for (const digest of digests) scanner.add({ digest, name, statement, spelling: LEADING });
  return true;
};

function lastWord(text: string): string | undefined {
  return /[\s:=,;]([\w+/-]{8,140}={0,2})$/.exec(text.slice(-144))?.[1];
}

/** `Release 20240101` and `Built from commit 1a2b…` have the shape of entries. */
function isTitle(name: string, digits: string, scanner: Scanner): boolean {
  if (/[0-9a-f]{20}[ \t]/i.test(name) && digits.length < 20) return true;
  if (/\.\w|[\\/]/.test(name) && !/\s/.test(name)) return false;
  if (scanner.entries.length > 0) return false;
  return !isHex(digits)
    ? /\s/.test(name) && !/\.\w+$/.test(name)
    : /^(?:19|20)\d{6}$/.test(digits) || /\b(?:commit|revision|fingerprint|key)\b/i.test(name);
}
