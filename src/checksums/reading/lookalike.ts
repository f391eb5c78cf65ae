import { t } from '@vscode/l10n';
import { explainMisfit } from '../../digests/candidates';
import type { Scanner } from './scanner';

/** Tells what is left of an entry from a title, so that not even a broken first line is passed over. */
export function faultOfLookalike(line: string, scanner: Scanner): string | undefined {
  const digits = /[0-9a-f]{20,}/i.exec(line)?.[0];
  const isSentence =
    /^\p{L}[\p{L},:]*(?: \p{L}[\p{L},:]*){2,} /u.test(line) && /\b(?:commit|revision|fingerprint|key)\b/i.test(line);
  if (digits !== undefined && !isSentence) {
    return scanner.recognise(digits)
      ? t('This line holds a digest, but is in no known format.')
      : explainMisfit(digits, scanner.statement?.algorithms);
  }
  if (
    /^(?:<[^<>]+>|\$?\{[^{}]+\}\}?|\$\w+|TODO|TBD|[xX?0]{4,})(?:\s|$)/.test(line) ||
    /(?:<(?:hash|checksum|digest|sha|md5)[^<>]*>|\s(?:TODO|TBD))$/i.test(line)
  ) {
    return t('A placeholder stands where the digest should be.');
  }
  const isLikeGnu =
    /^\S+(?: [ *]|\t)\S*[./]\w+$/.test(line) ||
    /^(?=\S*\d)[\w+/=-]{20,}\s|^sha\d{1,3}-\S{20}/.test(line) ||
    /^\s*[0-9a-f]{5,} [ *]\S/i.test(line);
  const isLikeSfv = scanner.isSfv
    ? /\.\w+\s+\w+$|\s(?=[a-f]*\d)[0-9a-f]{5,}$/i.test(line)
    : /\.\w+\s+[0-9a-f]{5,}$/i.test(line);
  const isGarbled = !isSentence && !/\bfingerprint\b/i.test(line) && holdsGarbledDigest(line);
  return isLikeGnu || isLikeSfv || isGarbled ? t('This looks like an entry, but its digest is malformed.') : undefined;
}

/** Hex with a stray character or two, in one word or in groups. A CRC is so short that a name must stand beside it. */
function holdsGarbledDigest(line: string): boolean {
  const words = line.split(/[\s:,"'`|=]+/);
  const straysIn = (word: string): number => word.replace(/[0-9a-f]/gi, '').length;
  let [digits, strays] = [0, 0];
  for (const word of words) {
    const own = straysIn(word);
    [digits, strays] = own > 2 ? [0, 0] : [digits + word.length - own, strays + own];
    if (strays > 2) [digits, strays] = [word.length - own, own];
    if (digits >= 28) return true;
  }
  const isLikeCrc = (word = ''): boolean => /^(?=.*\d)[^.]{7,9}$/.test(word) && straysIn(word) <= 1;
  return /\w\.[a-z]/i.test(line) && words.length <= 4 && (isLikeCrc(words[0]) || isLikeCrc(words.at(-1)));
}
