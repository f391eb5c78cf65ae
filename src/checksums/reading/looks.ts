// What a word looks like, before anything is known of the files.
import { likeliestCandidate } from '../../digests/candidates';
import { isHex } from '../../digests/encodings';
import type { Statement } from './statement';

/** A pattern for `.zip`, `.7z`, `.rar.001` and `.so.1`, but not for the `.3MB` of a size or the `.0rc1` of a version. */
export const EXTENSION = String.raw`\.(?:[a-z][a-z\d_]{0,11}|7z|3(?![kmgt]b)[a-z][a-z\d])(?:\.\d+)*`;
/** A pattern for `12.3 MB` and `1,024 bytes`. */
export const SIZE = String.raw`\d[\d.,]{0,20} ?(?:[kmgt]i?[bo]?|b|bytes?)\b`;

/** No entry comes near this. Stopping here bounds what any pattern can cost on one line. */
export const LONGEST_ENTRY = 1 << 15;

const ENDS_IN_EXTENSION = new RegExp(`${EXTENSION}$`, 'i');
/** Words that say where or what a download is for, and words that pages put around one. */
const NO_NAME =
  /^(?:v?\d[\d.]*(?:(?:rc|a|b|alpha|beta)\d*)?|win(?:dows)?\d*|linux|mac(?:os)?|osx|darwin|unix|android|ios|\w*bsd|ubuntu|debian|x\d\d|i\d86|amd64|a?arm\w*|aarch64|intel|universal|(?:32|64)?bit|installer|portable|setup|source|binary|archive|zip|exe|latest|stable|alpha\d|beta\d|rc\d*|total|size|date|version|copy|id|url|true|false|null|none|ok|n\/a|yesterday|today|(?:check)?sums?|hash|digest|sha\d*|md\d)$/i;

export function hasExtension(name: string): boolean {
  return ENDS_IN_EXTENSION.test(name.slice(-64));
}

/** `tool-linux-amd64`, `LICENSE` or `Makefile`, as against `linux-x64`, `v1.2` or `Windows`. */
export function isLikeBareName(word: string): boolean {
  return (
    /^[\p{L}\d_.][\p{L}\d_.+/\\-]*$/u.test(word) &&
    /[\d_/\\-]|^[A-Z]{4,}$|.file$/.test(word) &&
    /\p{L}{2}/u.test(word) &&
    !/(?:^|[-_])(?:sha-?\d+|md5|checksum|hash)(?:[-_]\p{L}+)?$/iu.test(word) &&
    !isPlatformWord(word)
  );
}

/** Says which build or platform, and nothing of the file. */
export function isPlatformWord(word: string): boolean {
  return !/^[\d.]+$/.test(word) && word.split(/[-_]/).every((part) => NO_NAME.test(part));
}

/** Any other word in small letters, which only its place can show to be a name. */
export function isPlainWord(word: string): boolean {
  return /^\p{Ll}+$/u.test(word) && !NO_NAME.test(word);
}

/** Whether a word is a digest, where nothing but its looks says so. */
export function isDigest(word: string, statement?: Statement): boolean {
  // Sixteen bytes take 22 characters of Base64, and a decoder is slow to refuse a word.
  if (word.length < 22 && !word.endsWith('=') && !isHex(word)) return false;
  const candidate = word.length > 140 ? undefined : likeliestCandidate(word, statement?.algorithms);
  if (!candidate || isHex(word)) return candidate !== undefined;
  // Many ordinary words are valid Base64.
  return word.endsWith('=') || (candidate.algorithm.length >= 16 && /\d|^[A-Z]+$|(?:[A-Z][^A-Z]*){4}/.test(word));
}

/** A CRC that has lost, gained or garbled a character. */
export function isNearlyCrc(word: string): boolean {
  return (
    /^(?=.*\d)(?=.*[^\d])[\w?]{7,9}$/.test(word) &&
    word.replace(/[0-9a-f]/gi, '').length <= 1 &&
    !/^[0-9a-f]{8}$|^\d+[kmgb]$/i.test(word)
  );
}

/** Blank lines, rules and code fences. */
export function isBlank(line: string): boolean {
  return /^(?:[-=_*~+|:,;"`{}[\]\s\p{Cc}]*|\s*(?:```|~~~)[\w-]+\s*)$/u.test(line);
}

/** `Total,,1234`, `| **Total** | 3 files |` or `3 files, 12 MB`. It has neither a file's name nor a hash. */
export function isTotalsRow(line: string): boolean {
  return (
    /^[\s|,;"*_]{0,40}(?:(?:grand |sub)?totals?|\d[\d,.]{0,12} files?)(?![\w./\\-])/i.test(line) &&
    !/[0-9a-f]{14}|[\w+/]{22}|\.[a-z]|\b(?=\d*[a-f])[0-9a-f]{8}\b/i.test(line)
  );
}

export function isComment(line: string): boolean {
  return /^\s*(?:[#;]|\/\/ |<!--.*-->\s*$)/.test(line);
}

export function lastPart(name: string): string {
  return name.slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
}
