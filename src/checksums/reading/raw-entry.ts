import { t } from '@vscode/l10n';
import { explainInvalidDigest, likeliestCandidate } from '../../digests/candidates';
import { unsupportedAlgorithmMessage } from '../../digests/catalogue';
import { ANY_ETAG } from '../../digests/etag';
import type { Entry, EntryExtras, TextSpan, NameCodec } from './entry';
import type { Problem } from './list';
import type { ChecksumText } from './checksum-text';
import { PLAIN } from './name-codecs';
import type { AlgorithmHint } from './algorithm-hint';

/** A digest and its file name as a reader found them, before validation. Spans use the columns of `ChecksumText.text`. */
export interface RawEntry {
  readonly digest: TextSpan;
  /** The digest's own characters. Set only if the span contains other characters too. */
  readonly digestText?: string;
  /** `undefined` if the digest is for the file that the checksum file is named after. */
  readonly name?: TextSpan | undefined;
  readonly algorithmHint?: AlgorithmHint | undefined;
  readonly nameCodec?: NameCodec | undefined;
  readonly size?: TextSpan | undefined;
  readonly extras?: EntryExtras | undefined;
}

/** The context of a raw entry: its lines, and the algorithm that a heading or the checksum file's name implies. */
export interface EntryContext {
  readonly firstLine: number;
  readonly lastLine: number;
  readonly implied: AlgorithmHint | undefined;
}

/** Validates a raw entry from any reader. Returns an `Entry`, or the `Problem` that makes it invalid. */
export function toEntry(
  checksumText: ChecksumText,
  rawEntry: RawEntry,
  { firstLine, lastLine, implied }: EntryContext,
): Entry | Problem {
  const { digest, algorithmHint = implied, nameCodec = PLAIN } = rawEntry;
  const written = rawEntry.digestText ?? checksumText.slice(digest);
  const problem = (message: string): Problem => ({ line: digest.line, message });
  if (algorithmHint && !algorithmHint.algorithms) {
    const unsupportedHashOf = rawEntry.name ? nameCodec.read(checksumText.nameAt(rawEntry.name)) : checksumText.subject;
    return {
      ...problem(unsupportedAlgorithmMessage(algorithmHint.label)),
      ...(unsupportedHashOf && { unsupportedHashOf }),
    };
  }
  if (written === '') return problem(noDigestMessage());
  const candidate = likeliestCandidate(written, algorithmHint?.algorithms);
  if (!candidate) return problem(explainInvalidDigest(written, algorithmHint?.algorithms));

  const name = rawEntry.name ? nameCodec.read(checksumText.nameAt(rawEntry.name)) : checksumText.subject;
  if (!name)
    return problem(
      rawEntry.name && name === undefined ? t('The file name has an invalid escape sequence.') : noNameMessage(),
    );
  const size = rawEntry.size && {
    bytes: Number(checksumText.slice(rawEntry.size)),
    span: checksumText.inRawColumns(rawEntry.size, false),
  };
  const origin = !rawEntry.name && { note: t("The file was chosen by the checksum file's name.") };
  const isEtag = candidate.algorithm === ANY_ETAG;
  return {
    name,
    algorithm: candidate.algorithm,
    expected: candidate.digest,
    isStated: algorithmHint !== undefined || isEtag,
    written,
    digestSpan: checksumText.inRawColumns(digest, false),
    nameSpan: rawEntry.name && checksumText.inRawColumns(rawEntry.name, true),
    firstLine,
    lastLine,
    nameCodec,
    extras:
      size || origin || isEtag
        ? { ...origin, ...rawEntry.extras, ...(isEtag && { isUnique: true }), size }
        : rawEntry.extras,
  };
}

export function withNote(entry: Entry, note: string): Entry {
  return { ...entry, extras: { ...entry.extras, note } };
}

export function noNameMessage(): string {
  return t('This hash has no file name, so it was not checked.');
}

export function noDigestMessage(): string {
  return t('This entry has no hash.');
}

export function notHashedMessage(): string {
  return t('This line says that a file could not be hashed when the checksum file was made.');
}

export function placeholderMessage(): string {
  return t('This line has a placeholder instead of a hash.');
}

export function malformedMessage(): string {
  return t('This line looks like an entry, but its hash is not valid.');
}
