// Classifies words and lines by their appearance, without accessing any file.
import { likeliestCandidate } from '../../digests/candidates';
import { isHex } from '../../digests/encodings';
import type { AlgorithmHint } from './algorithm-hint';

/** A pattern for `.zip`, `.7z`, `.rar.001` and `.so.1`, but not for the `.3MB` of a size or the `.0rc1` of a version. */
export const EXTENSION = String.raw`\.(?:[a-z][a-z\d_]{0,11}|7z|3(?![kmgt]b)[a-z][a-z\d])(?:\.\d+)*`;
/** A pattern for `12.3 MB` and `1,024 bytes`. */
export const SIZE = String.raw`\d[\d.,]{0,20} ?(?:[kmgt]i?[bo]?|b|bytes?)\b`;

/**
 * The maximum length of a line, which is far more than any entry needs. It limits the time that a pattern can take on
 * one line.
 */
export const MAX_ENTRY_LENGTH = 1 << 15;

const ENDS_IN_EXTENSION = new RegExp(`${EXTENSION}$`, 'i');
/**
 * Matches words that are not file names: a download's platform or version, and words that web pages put around a
 * download.
 */
const NON_NAME_WORD =
  /^(?:v?\d[\d.]*(?:(?:rc|a|b|alpha|beta)\d*)?|win(?:dows)?\d*|linux|mac(?:os)?|osx|darwin|unix|android|ios|\w*bsd|ubuntu|debian|x\d\d|i\d86|amd64|a?arm\w*|aarch64|intel|universal|(?:32|64)?bit|installer|portable|setup|source|binary|archive|zip|exe|latest|stable|alpha\d|beta\d|rc\d*|total|size|date|version|copy|id|url|true|false|null|none|ok|n\/a|yesterday|today|(?:check)?sums?|hash|digest|sha\d*|md\d)$/i;

export function hasExtension(name: string): boolean {
  return ENDS_IN_EXTENSION.test(name.slice(-64));
}

/**
 * Checks whether a word looks like a file name without an extension. `tool-linux-amd64`, `LICENSE` and `Makefile` do,
 * but `linux-x64`, `v1.2` and `Windows` do not.
 */
export function looksLikeBareName(word: string): boolean {
  return (
    /^[\p{L}\d_.][\p{L}\d_.+/\\-]*$/u.test(word) &&
    /[\d_/\\-]|^[A-Z]{4,}$|.file$/.test(word) &&
    /\p{L}{2}/u.test(word) &&
    !/(?:^|[-_])(?:sha-?\d+|md5|checksum|hash)(?:[-_]\p{L}+)?$/iu.test(word) &&
    !isPlatformWord(word)
  );
}

/** Checks whether a word only describes a build or a platform, such as `linux-x64`. */
export function isPlatformWord(word: string): boolean {
  return !/^[\d.]+$/.test(word) && word.split(/[-_]/).every((part) => NON_NAME_WORD.test(part));
}

/** Checks for any other lowercase word, which only its position can show to be a name. */
export function isPlainWord(word: string): boolean {
  return /^\p{Ll}+$/u.test(word) && !NON_NAME_WORD.test(word);
}

/** Checks whether a word is a digest, by its appearance only. */
export function isDigest(word: string, algorithmHint?: AlgorithmHint): boolean {
  // Reject short words early: 16 bytes take 22 characters in Base64, and decoders are slow to reject a word.
  if (word.length < 22 && !word.endsWith('=') && !isHex(word)) return false;
  const candidate = word.length > 140 ? undefined : likeliestCandidate(word, algorithmHint?.algorithms);
  if (!candidate || isHex(word)) return candidate !== undefined;
  // Many ordinary words are valid Base64.
  return word.endsWith('=') || (candidate.algorithm.length >= 16 && /\d|^[A-Z]+$|(?:[A-Z][^A-Z]*){4}/.test(word));
}

/** Checks for a CRC with one missing, extra or invalid character. */
export function isNearlyCrc(word: string): boolean {
  return (
    /^(?=.*\d)(?=.*[^\d])[\w?]{7,9}$/.test(word) &&
    word.replace(/[0-9a-f]/gi, '').length <= 1 &&
    !/^[0-9a-f]{8}$|^\d+[kmgb]$/i.test(word)
  );
}

/** Checks for a blank line, a horizontal rule or a code fence. */
export function isBlank(line: string): boolean {
  return /^(?:[-=_*~+|:,;"`{}[\]\s\p{Cc}]*|\s*(?:```|~~~)[\w-]+\s*)$/u.test(line);
}

/**
 * Checks for a totals row without a file name or a hash, such as `Total,,1234`, `| **Total** | 3 files |` or
 * `3 files, 12 MB`.
 */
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
