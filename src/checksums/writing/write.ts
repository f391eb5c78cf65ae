import { t } from '@vscode/l10n';
import { isProofWhenGuessed } from '../../digests/candidates';
import type { Algorithm } from '../../digests/catalogue';
import { algorithmHintOfFileName } from '../reading/file-name';
import { ESCAPABLE, ESCAPED, LEADING } from '../reading/name-codecs';

export type LineFormat = 'gnu' | 'bsd' | 'sfv';

/**
 * Formats one line of a checksum file, without a line ending. Returns `undefined` if the format cannot represent the
 * name.
 */
export function writeLine(format: LineFormat, algorithm: Algorithm, digest: string, name: string): string | undefined {
  if (format === 'sfv') {
    const spelled = name.includes('\\') ? undefined : LEADING.write(name);
    return spelled && `${spelled} ${digest.toUpperCase()}`;
  }
  const [mark, spelled] = escapedName(name);
  return format === 'gnu' ? `${mark}${digest}  ${spelled}` : `${mark}${algorithm.tag} (${spelled}) = ${digest}`;
}

/** Escapes a name if necessary. Returns the backslash that must begin the line (or an empty string), and the name. */
export function escapedName(name: string): [string, string] {
  const plain = ESCAPABLE.write(name);
  return plain === undefined ? ['\\', ESCAPED.write(name) ?? name] : ['', plain];
}

export function unwritableName(): string {
  return t("This name cannot be written in the checksum file's format or encoding.");
}

/**
 * Returns the usual name of a checksum file, such as `SHA256SUMS`. It states the algorithm, so readers need not guess.
 */
export function conventionalName(format: LineFormat, algorithm: Algorithm): string {
  if (format === 'sfv') return 'checksums.sfv';
  return `${{ blake3: 'B3', blake2b: 'B2' }[algorithm.id] ?? extensionFor(algorithm).toUpperCase()}SUMS`;
}

export function extensionFor(algorithm: Algorithm): string {
  return { blake3: 'b3', tiger: 'tth' }[algorithm.id] ?? algorithm.id;
}

/**
 * Returns the `wanted` format, or `bsd` if an untagged line in a file with this name would be read as another
 * algorithm.
 */
export function formatFor(wanted: LineFormat, algorithm: Algorithm, fileName: string): LineFormat {
  const stated = algorithmHintOfFileName(fileName);
  const isClear = stated
    ? stated.algorithms?.includes(algorithm)
    : isProofWhenGuessed(algorithm) && algorithm.group !== 'storage';
  // xxhsum reads 16 untagged hex digits as XXH64, so an XXH3 hash always needs a tag.
  return wanted === 'gnu' && (!isClear || algorithm.id === 'xxh3') ? 'bsd' : wanted;
}
