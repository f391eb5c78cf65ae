import { t } from '@vscode/l10n';
import { likeliestCandidate } from '../../../digests/candidates';
import { toEntry } from '../raw-entry';
import type { Entry, EntryExtras } from '../entry';
import type { Problem } from '../list';
import type { ChecksumText } from '../checksum-text';
import { certificateFingerprintMessage, decodedAudioMessage } from '../refusals';
import { PLAIN } from '../name-codecs';
import { isFingerprintOfFile, isLabelledAsOfCertificate } from './digests';
import type { TokenizedLine } from '../free-form/lines';
import { Weight, type NameCandidate } from '../free-form/names';
import type { LineDigest } from '../free-form/pairing';

/**
 * Creates the entry for a digest and its name. Without a name, the digest belongs to the file that the checksum file is
 * named after.
 */
export function entryOf(
  checksumText: ChecksumText,
  { line, start, end, text, algorithmHint }: LineDigest,
  name: NameCandidate | undefined,
): Entry | Problem {
  const rawEntry = {
    digest: { line: line.at, start, end },
    digestText: text,
    algorithmHint,
    name: name?.span,
    nameCodec: name?.nameCodec,
  };
  const extras = name ? extrasOf(checksumText, line, name, text, start) : { isUnique: true };
  return toEntry(
    checksumText,
    { ...rawEntry, extras },
    { firstLine: line.at, lastLine: line.at, implied: line.implied },
  );
}

/** Creates an entry with an empty name. Returns `undefined` if the text is not a hash of a supported algorithm. */
export function unnamedEntryOf(
  checksumText: ChecksumText,
  { line, start, end, text, algorithmHint }: LineDigest,
): Entry | undefined {
  const stated = algorithmHint ?? line.implied;
  const candidate = stated && !stated.algorithms ? undefined : likeliestCandidate(text, stated?.algorithms);
  if (!candidate) return undefined;
  return {
    name: '',
    algorithm: candidate.algorithm,
    expected: candidate.digest,
    isStated: stated !== undefined,
    written: text,
    digestSpan: checksumText.inRawColumns({ line: line.at, start, end }, false),
    nameSpan: undefined,
    firstLine: line.at,
    lastLine: line.at,
    nameCodec: PLAIN,
  };
}

function extrasOf(
  checksumText: ChecksumText,
  { at, text, digests, nameGroups: stretches }: TokenizedLine,
  name: NameCandidate,
  digest: string,
  digestStart: number,
): EntryExtras | undefined {
  const names = stretches.flat();
  const isEmbedded =
    (/^\s*[[{]|^\s*"[^"]*":/.test(text) && /^\s*[[{]\s*(?:"|[[{]|$)/.test(checksumText.text(0))) ||
    names.filter(({ weight }) => weight >= Weight.setOff).length > 1;
  const rest =
    text.length - digests.reduce((length, { start, end }) => length + end - start, name.span.end - name.span.start);
  const isCopyable =
    name.span.line === at &&
    !isEmbedded &&
    names.length === 1 &&
    name.address === undefined &&
    (rest < 8 || !/\d\.\d|\d{4}|\d ?[kmg]?b\b/i.test(text.replace(/\S*[0-9a-f]{8}\S*/gi, '').replace(name.text, '')));
  const mayMean = name.exists
    ? []
    : [...names, name.tail ?? name].filter(({ exists: isThere }) => isThere).map(({ text }) => text);
  const isFingerprint =
    /\.flac$/i.test(name.text) &&
    digest.length === 32 &&
    (text.slice(name.span.end).startsWith(`:${digest}`) || /ffp|fingerprint/i.test(checksumText.fileName));
  const before = text.slice(0, digestStart);
  const extras = {
    ...(!isCopyable && { isUnique: true }),
    ...(isEmbedded && { isEmbedded }),
    ...(name.isTail && { note: t('The words before the file name were ignored.') }),
    ...(mayMean.length > 0 && { mayMean }),
    ...(name.address !== undefined && { address: name.address }),
    ...((isFingerprintOfFile(before) || isLabelledAsOfCertificate(before)) && {
      ifDiffers: certificateFingerprintMessage(),
    }),
    ...(isFingerprint && { ifDiffers: decodedAudioMessage(t('FLAC fingerprint')) }),
  };
  return Object.keys(extras).length > 0 ? extras : undefined;
}
