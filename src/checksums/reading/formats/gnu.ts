import { t } from '@vscode/l10n';
import { isHex } from '../../../digests/encodings';
import type { EntryExtras } from '../list';
import { isBagItManifest, readStatement } from '../file-name';
import type { Dialect, Scanner } from '../scanner';
import { BAGIT, ESCAPABLE, ESCAPED, PLAIN } from '../spellings';

const LINE = /^([ \t]*)(\\?)(XXH3_)?([\w+/=-]{8,})[ \t]/;

/** `DIGEST  NAME`: coreutils, shasum, b3sum, xxhsum, `openssl -r`, rclone and BagIt. */
export const gnu: Dialect = (line, scanner) => {
  const match = LINE.exec(line);
  if (!match) return false;
  const { 0: head, 1: indent = '', 2: backslash = '', 3: prefix = '', 4: word = '' } = match;
  const statement = prefix ? readStatement('xxh3') : undefined;
  const isLongHex = word.length >= 20 && isHex(word);
  if (!isLongHex && (!scanner.recognise(word, statement) || isAnotherDialect(line, word, scanner))) return false;

  const isBag = scanner.fileName.includes('anifest') && isBagItManifest(scanner.fileName);
  const mode = line.charAt(head.length);
  const start = isBag
    ? head.length + (/^[ \t]*\*?/.exec(line.slice(head.length))?.[0].length ?? 0)
    : head.length + Number(mode === ' ' || mode === '*');
  const name = line.slice(start);
  const digestStart = indent.length + backslash.length + prefix.length;
  const isNameless = name.trim() === '' && (scanner.subject !== undefined || name === '');
  // Left to the dialect that knows whose a digest on its own is.
  if (isNameless) return false;
  const isStandardInput =
    name.trimEnd() === '-' || (name.trimEnd() === 'stdin' && mode === '*' && scanner.subject !== undefined);
  return scanner.add({
    digest: scanner.span(digestStart, digestStart + word.length),
    digestText: word,
    name: isStandardInput ? undefined : scanner.span(start, line.length),
    statement,
    spelling: backslash ? ESCAPED : isBag ? BAGIT : scanner.isNulEnded ? PLAIN : ESCAPABLE,
    extras: isBag ? bagItReadings(name) : start === head.length ? shasumMode(name) : undefined,
  });
};

/** A short first word may be a size or the start of a name. */
function isAnotherDialect(line: string, word: string, scanner: Scanner): boolean {
  const rest = line.slice(line.indexOf(word) + word.length);
  if (/^\d+$/.test(word) && /^(?: \d+ | {2}[0-9a-f]{32,} {2})/.test(rest)) return true;
  const lastWord = /\s(\S+)$/.exec(rest.trimEnd().slice(-140))?.[1] ?? '';
  const isGnuSeparator = /^ [ *]/.test(rest);
  return (
    ((!isGnuSeparator || lastWord.length > word.length) &&
      isHex(lastWord) &&
      lastWord.length >= word.length &&
      scanner.recognise(lastWord) !== undefined) ||
    (!isHex(word) && !isGnuSeparator && isHex(lastWord) && lastWord.length >= 8)
  );
}

/** Before version 1.0, and in bagit-python, `%25` stands for itself. */
function bagItReadings(text: string): EntryExtras | undefined {
  return /%(?:0A|0D|25)/i.test(text) ? { otherNames: [text.replace(/%0[AD]/gi, decodeURIComponent), text] } : undefined;
}

/** After a single space, `U` and `^` are either shasum's modes or a name's first letter. */
function shasumMode(name: string): EntryExtras | undefined {
  if (name.startsWith('^')) return { refusal: { reason: t("shasum's bits mode (^) is not supported.") } };
  if (!name.startsWith('U')) return undefined;
  return { refusal: { reason: t("shasum's universal newlines mode (U) is not supported."), ifPresent: name.slice(1) } };
}
