import { t } from '@vscode/l10n';
import { writeLine } from '../checksums/writing/write';
import { escapeHtml, escapeMarkdown } from '../common/text';
import type { Algorithm } from '../digests/catalogue';
import { displayDigest, printDigest } from '../digests/encodings';

export interface CopyableHash {
  readonly algorithm: Algorithm;
  readonly digest: string;
  readonly label: string;
  readonly name: string;
  /** True for the plain hash of a whole file. Only such a hash can be copied as a line of a checksum file. */
  readonly isOfFile: boolean;
}

/** Returns every format in which one hash can be copied to the clipboard. */
export function copyFormats(
  { algorithm, digest, label, name, isOfFile }: CopyableHash,
  isUpperCase: boolean,
): { label: string; text: string }[] {
  const shown = displayDigest(algorithm.id, digest, isUpperCase);
  const forms: [string, string | undefined][] = [
    [t('Hash'), shown],
    [t('Algorithm and hash'), `${label}: ${shown}`],
    [t('Checksum line'), isOfFile ? writeLine('gnu', algorithm, digest, name) : undefined],
    [t('Tagged checksum line'), isOfFile ? writeLine('bsd', algorithm, digest, name) : undefined],
    ['Markdown', `${escapeMarkdown(name)} (${label}): \`${shown}\``],
    ['HTML', `${escapeHtml(name)} (${label}): <code>${shown}</code>`],
    [t('Lower-case hex'), printDigest(algorithm, digest, 'hex')],
    [t('Upper-case hex'), printDigest(algorithm, digest, 'HEX')],
    ['Base64', printDigest(algorithm, digest, 'base64')],
    ['Base32', printDigest(algorithm, digest, 'base32')],
    [t('Subresource integrity'), printDigest(algorithm, digest, 'sri')],
    [t('Prefixed, as in OCI'), printDigest(algorithm, digest, 'prefixed')],
  ];
  return forms.flatMap(([label, text]) => (text === undefined ? [] : [{ label, text }]));
}
