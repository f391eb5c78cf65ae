import { t } from '@vscode/l10n';
import { isProofWhenGuessed } from '../../digests/candidates';
import type { Algorithm } from '../../digests/catalogue';
import { statementOfFileName } from '../reading/file-name';
import { ESCAPABLE, ESCAPED, LEADING } from '../reading/spellings';

export type LineFormat = 'gnu' | 'bsd' | 'sfv';

/** Without its line end. Nothing if the format cannot hold the name. */
export function writeLine(format: LineFormat, algorithm: Algorithm, digest: string, name: string): string | undefined {
  if (format === 'sfv') {
    const spelled = name.includes('\\') ? undefined : LEADING.write(name);
    return spelled && `${spelled} ${digest.toUpperCase()}`;
  }
  const [mark, spelled] = escapedName(name);
  return format === 'gnu' ? `${mark}${digest}  ${spelled}` : `${mark}${algorithm.tag} (${spelled}) = ${digest}`;
}

/** The backslash that must begin the line, if any, and the name. */
export function escapedName(name: string): [string, string] {
  const plain = ESCAPABLE.write(name);
  return plain === undefined ? ['\\', ESCAPED.write(name) ?? name] : ['', plain];
}

export function unwritableName(): string {
  return t("The file's format or encoding cannot hold the name.");
}

/** A name that states the algorithm, so that the file reads back without guessing. */
export function conventionalName(format: LineFormat, algorithm: Algorithm): string {
  if (format === 'sfv') return 'checksums.sfv';
  return `${{ blake3: 'B3', blake2b: 'B2' }[algorithm.id] ?? extensionFor(algorithm).toUpperCase()}SUMS`;
}

export function extensionFor(algorithm: Algorithm): string {
  return { blake3: 'b3', tiger: 'tth' }[algorithm.id] ?? algorithm.id;
}

/** The wanted format, unless a plain line in a file of this name would be taken for another algorithm's. */
export function formatFor(wanted: LineFormat, algorithm: Algorithm, fileName: string): LineFormat {
  const stated = statementOfFileName(fileName);
  const isClear = stated
    ? stated.algorithms?.includes(algorithm)
    : isProofWhenGuessed(algorithm) && algorithm.group !== 'storage';
  // xxhsum reads sixteen plain digits as XXH64.
  return wanted === 'gnu' && (!isClear || algorithm.id === 'xxh3') ? 'bsd' : wanted;
}
