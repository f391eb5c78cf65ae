// Finds the signature files next to a file. Every check uses this, so it must be fast when there are none.
import { t } from '@vscode/l10n';
import { contentNameOf } from '../engine/compressed-names';
import { statIfPresent, toFileError, type Disk } from '../engine/disk/disk';
import { foldedPathKey } from '../engine/disk/same-file';
import { isMissingFile } from '../engine/results';
import { mayHoldAttestations } from './sigstore-files';

const SUFFIXES = [
  ...['asc', 'sig', 'gpg', 'sign', 'minisig'].flatMap((suffix) => [suffix, `${suffix}.txt`]),
  ...['sigstore.json', 'sigstore', 'bundle', 'intoto.jsonl', 'publish.attestation', 'provenance'],
];
/** HashiCorp puts a key's id before `.sig`. */
const SUFFIX =
  /(?<=[^\\/])(?:(?:\.[0-9A-F]{8})?\.sig|\.(?:asc|gpg|sign|minisig|sigstore(?:\.json)?|bundle|intoto\.jsonl|publish\.attestation|provenance))(?:\.txt)?$/i;
/** The extension that a browser may add to, or remove from, the name of a file that is served as text. */
const TEXT = /\.txt$/i;

export interface SignatureCandidate {
  readonly path: string;
  /**
   * How the signature was paired with the file. A `guessed` signature may belong to another file, so it is never
   * reported as bad. `subjectName` is an attestation that has a subject with the file's name, and `subjectHash` one
   * that may have a subject with its hash.
   */
  readonly pairing: 'named' | 'beside' | 'guessed' | 'subjectName' | 'subjectHash';
  /** True if the signature is named after a compressed file's content, as `x.tar.sign` is for `x.tar.xz`. */
  readonly isOfContent?: boolean;
}

/** The paths at which a signature of the file is looked for. */
export function signatureCandidates(path: string): SignatureCandidate[] {
  const guesses = TEXT.test(path) ? ['asc', 'sig', 'gpg', 'sign'].map((suffix) => path.slice(0, -3) + suffix) : [];
  const content = contentNameOf(path);
  const ofContent = content === undefined ? [] : SUFFIXES.map((suffix) => `${content}.${suffix}`);
  return [
    ...SUFFIXES.map((suffix): SignatureCandidate => ({ path: `${path}.${suffix}`, pairing: 'beside' })),
    ...guesses.map((path): SignatureCandidate => ({ path, pairing: 'guessed' })),
    ...ofContent.map((path): SignatureCandidate => ({ path, pairing: 'beside', isOfContent: true })),
  ];
}

export async function signaturesBeside(disk: Disk, path: string, isSought = false): Promise<SignatureCandidate[]> {
  if (disk.lacksSignatures?.(disk.path.dirname(path))) return [];
  const candidates = signatureCandidates(path);
  const present = await Promise.all(candidates.map(({ path }) => exists(disk, path)));
  const found = candidates.filter((_, index) => present[index]);
  if (found.length > 0 || !(isSought || path.endsWith('_SHA256SUMS'))) return found;
  // Listing the folder takes longer, and finds HashiCorp's other names.
  const folder = disk.path.dirname(path);
  const name = disk.path.basename(path);
  const names = (await disk.list(folder).catch(() => [])).filter((other) => subjectOfSignature(other) === name);
  return names.slice(0, SUFFIXES.length).map((other) => ({ path: disk.path.join(folder, other), pairing: 'beside' }));
}

/** Checks whether a signature file exists. It is true for an unreadable one too, so that the failure is reported. */
async function exists(disk: Disk, path: string): Promise<boolean> {
  try {
    await disk.statLink(path);
    return true;
  } catch (error) {
    if (isMissingFile(toFileError(error))) return false;
    const names = await disk.list(disk.path.dirname(path)).catch((): string[] => []);
    return names.includes(disk.path.basename(path));
  }
}

/** Returns a reminder for each signature of a checksum file that is being rewritten. */
export async function remindersToSign(disk: Disk, list: string): Promise<string[]> {
  const signatures = await signaturesBeside(disk, list);
  return signatures.map(({ path }) =>
    t(
      'The checksum file has changed, so its signature {0} is no longer valid. If you made that signature, sign the file again.',
      disk.path.basename(path),
    ),
  );
}

/** Returns the file that a signature with this name would be for: `a.zip` for `a.zip.asc`. */
export function subjectOfSignature(path: string): string | undefined {
  return SUFFIX.test(path) ? path.replace(SUFFIX, '') : undefined;
}

/**
 * Returns a function that checks whether a file in `folder` is the one that the signature is named after. The signature
 * may be in any folder, and a checksum file may be its own signature.
 */
export async function namedBy(disk: Disk, signature: string, folder: string): Promise<(file: string) => boolean> {
  const own = disk.path.basename(signature);
  const stem = subjectOfSignature(own) ?? own;
  const subject = (await statIfPresent(disk, disk.path.join(folder, stem))) ? stem : `${stem}.txt`;
  return (file) => [own, subject].map(foldedPathKey).includes(foldedPathKey(disk.path.basename(file)));
}

export function mayBeSignatureFile(name: string): boolean {
  return SUFFIX.test(name) || mayHoldAttestations(name) === 'likely';
}

export function mayBeKeyFile(name: string): boolean {
  return /\.(?:asc|gpg|pgp|pub|key|rev)(?:\.txt)?$|(?:^|[^a-z])(?:(?:pub|public|signing)?keys?|keyring|pgp|gpg|allowed_signers)(?:$|\.txt$|[-_][^.]*$)/i.test(
    name,
  );
}

/** Checks whether a change to a file with this name could change the status of a signature in its folder. */
export function affectsSignatures(name: string): boolean {
  return mayBeSignatureFile(name) || mayBeKeyFile(name) || /\.(?:pem|cert|crt)$/i.test(name);
}
