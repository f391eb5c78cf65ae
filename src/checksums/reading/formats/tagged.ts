import { t } from '@vscode/l10n';
import { isHex } from '../../../digests/encodings';
import { readStatement } from '../file-name';
import type { Dialect } from '../scanner';
import { ESCAPABLE, ESCAPED } from '../spellings';

const HEAD = /^[ \t]*(\\?)([A-Za-z][\w/.-]{1,30})?[ \t]*\(/;

/** `TAG (NAME) = DIGEST`: the BSDs, `--tag` in coreutils and its peers, RHash, and OpenSSL without the spaces. */
export const tagged: Dialect = (line, scanner) => {
  const [head, backslash, tag = ''] = HEAD.exec(line) ?? [];
  // The name ends at the last parenthesis, so it may itself hold `) = `.
  const close = line.lastIndexOf(')');
  const equals =
    head === undefined || close < head.length ? undefined : /^\)[ \t]*=[ \t]*/.exec(line.slice(close))?.[0];
  if (head === undefined || equals === undefined || tag === 'SIZE') return false;

  const name = line.slice(head.length, close);
  const start = close + equals.length;
  const digits = line.slice(start).trimEnd();
  const isLittleEndian = /^XXH\d+_LE$/i.test(tag);
  const statement = readStatement(isLittleEndian ? tag.slice(0, -3) : tag);
  if (!statement && tag !== '') return scanner.problem(t('Unknown algorithm: {0}', tag));
  if (/^[<{$]/.test(digits)) return scanner.problem(t('A placeholder stands where the digest should be.'));
  const digestText = /^[0-9a-f]{2}(?::[0-9a-f]{2})+$/i.test(digits) ? digits.replaceAll(':', '') : digits;
  const isStandardInput = name === '-' || (name === 'stdin' && (scanner.subject !== undefined || tag === ''));
  return scanner.add({
    digest: scanner.span(start, start + digits.length),
    digestText: isLittleEndian && isHex(digestText) ? reverseBytes(digestText) : digestText,
    name: isStandardInput ? undefined : scanner.span(head.length, close),
    statement,
    spelling: backslash ? ESCAPED : ESCAPABLE,
    extras: isLittleEndian
      ? { isLittleEndian }
      : /^".*"$/s.test(name)
        ? { refusal: { reason: t('This is the digest of a string, not of a file.') } }
        : undefined,
  });
};

export function reverseBytes(hex: string): string {
  return hex.match(/..?/g)?.reverse().join('') ?? '';
}
