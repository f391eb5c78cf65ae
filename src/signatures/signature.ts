// Describes who signed a file. This result is separate from the verdict on the files: it can prevent a pass, but not
// cause one.

import type { FileState } from '../engine/results';
import type { ExpectedSigner } from './identity/expected';
import type { Identity, StableIdentity } from './identity/identity';

export type SchemeName = 'openpgp' | 'signify' | 'minisign' | 'ssh' | 'sigstore';

/**
 * The statuses in order of precedence: with several signers, the earliest status decides. `unsupported` covers anything
 * that cannot be checked or accepted.
 */
const STATUSES = ['bad', 'revoked', 'trusted', 'unconfirmed', 'unknownKey', 'unsupported', 'none'] as const;
export type SignatureStatus = (typeof STATUSES)[number];

export interface PublicKey {
  /**
   * signify and minisign keys have the same kind. A `revocation` is an OpenPGP revocation certificate that came without
   * its key. An `identity` represents all the short-lived keys of one Sigstore signer.
   */
  readonly kind: 'openpgp' | 'revocation' | 'signify' | 'ssh' | 'cosign' | 'identity';
  /**
   * The value that the user pins. For signify and minisign it is the whole key, because their key ids can be chosen
   * freely.
   */
  readonly fingerprint: string;
  readonly subkeys?: readonly string[] | undefined;
  /** The name that the key's creator gave it. It is not verified. */
  readonly name?: string | undefined;
  /** The key data, in Base64. */
  readonly material: string;
  /** Set if the key file says that it is a minisign key. minisign never signs without a trusted comment. */
  readonly isMinisign?: boolean | undefined;
  /** The restrictions from an `allowed_signers` line. Times are in milliseconds since 1970. */
  readonly limits?: { readonly namespaces?: string; readonly from?: number; readonly until?: number } | undefined;
  readonly identity?: StableIdentity | undefined;
}

/** A Sigstore trusted root that the user provided, to use instead of the public one. */
export interface TrustedRootFile {
  readonly name: string;
  /** An id that changes when the file changes. */
  readonly id: string;
  read(): Promise<Uint8Array>;
}

/** The keys and signers that the user has specified or confirmed. */
export interface SignatureTrust {
  readonly keys: readonly PublicKey[];
  /** Keys with these fingerprints are trusted wherever they are found. */
  readonly fingerprints: readonly string[];
  /** Whether the keys were specified for this check, instead of coming from a keyring. */
  readonly isNamed?: boolean | undefined;
  /** Maps a fingerprint to a sentence that says how the key became trusted. */
  readonly origins?: ReadonlyMap<string, string> | undefined;
  /** The fingerprints of keys that did not match the publisher's fingerprint that the user entered. */
  readonly rejected?: readonly string[] | undefined;
  /** Maps a fingerprint to the path of the signed file that the key was first trusted for. */
  readonly firstUses?: ReadonlyMap<string, string | undefined> | undefined;
  readonly expectedSigner?: ExpectedSigner | undefined;
  readonly trustedRoot?: TrustedRootFile | undefined;
}

export const NO_TRUST: SignatureTrust = { keys: [], fingerprints: [] };

export interface SignerResult {
  /** Whether the signature was checked against the unpacked content of a compressed file. */
  readonly isOfContent?: boolean;
  readonly status: Exclude<SignatureStatus, 'none'>;
  /** `undefined` if the signature file's format was not recognized. */
  readonly scheme: SchemeName | undefined;
  /** The key that the signature was checked with. */
  readonly key?: PublicKey | undefined;
  readonly isKeyTrusted?: boolean | undefined;
  /** Whether the key is unconfirmed and is listed in `SignatureTrust.rejected`. */
  readonly isRejected?: boolean | undefined;
  /** The fingerprint of the key or subkey that signed. If `key` is not set, this is only the signature's own claim. */
  readonly fingerprint?: string | undefined;
  /** The key id, which is too short to be more than a hint. */
  readonly keyId?: string | undefined;
  /**
   * The signing time, in milliseconds since 1970. It is only the signer's claim, except with Sigstore, which proves it.
   */
  readonly time?: number | undefined;
  /** The identity in a Sigstore certificate. It is only a claim unless the status is `trusted` or `unconfirmed`. */
  readonly identity?: Identity | undefined;
  /** Whether the identity is certainly not the one that the user specified. */
  readonly isOtherSigner?: boolean | undefined;
  /** For an attestation, the kind of claim that it makes about the file. */
  readonly predicateType?: string | undefined;
  /**
   * Set if an attestation lists the file's hash under a name. It says whether that is the file's own name or another
   * one.
   */
  readonly attestedName?: 'own' | 'other' | undefined;
  /** Whether the attestation lists the file's exact path, and not just a file with the same name in another folder. */
  readonly hasExactPath?: boolean | undefined;
  /** Set if a Sigstore trusted root was used: the `id` of the user's root, or an empty string for the public root. */
  readonly trustedRootId?: string | undefined;
  /**
   * Set if the status is `bad` because an attestation gives a different hash for the file's name. The value is the
   * status of that attestation's signer.
   */
  readonly contradictedBy?: SignerResult['status'] | undefined;
  /** Whether the signature matches the file but is `bad` because its certificate, log entry or timestamp is invalid. */
  readonly hasInvalidProof?: boolean | undefined;
  /** Whether the signature is `bad` with the available keys, but does not say which key made it. */
  readonly mayNeedOtherKey?: boolean | undefined;
  readonly notes: readonly string[];
}

export interface SignatureResult {
  readonly status: SignatureStatus;
  readonly scheme: SchemeName | undefined;
  /** The signers. The one that decides the status comes first. */
  readonly signers: readonly SignerResult[];
  /** The names of the files that hold the signatures. */
  readonly files: readonly string[];
  readonly notes: readonly string[];
  /** The name of the signed file. */
  readonly subject?: string | undefined;
  /** The states of the signature files, if the request asked for them. */
  readonly dependencies?: readonly FileState[] | undefined;
  /** Whether a signature is required. If so, only the status `trusted` can pass. */
  readonly isRequired?: boolean | undefined;
  /** Whether the signature comes from a signature file that the user specified. */
  readonly isNamed?: boolean | undefined;
  /** Whether a signature file or a key file could not be read, so that a bad signature may have gone unnoticed. */
  readonly hasUnreadFile?: boolean | undefined;
  /** Whether the user specified a required signer, and someone else made the signature. */
  readonly isByOther?: boolean | undefined;
  /** Whether the user specified a Sigstore signer for this check. */
  readonly wasSignerNamed?: boolean | undefined;
}

export const UNSIGNED: SignatureResult = { status: 'none', scheme: undefined, signers: [], files: [], notes: [] };

export function summarizeSigners(all: readonly SignerResult[]): Pick<SignatureResult, 'status' | 'scheme' | 'signers'> {
  const sorted = all.toSorted((a, b) => rank(a) - rank(b));
  // A key counts as one signer, even if it signed several times.
  const signers = sorted.filter(
    (signer, index) =>
      idOf(signer) === undefined || sorted.findIndex((other) => idOf(other) === idOf(signer)) === index,
  );
  return { status: signers[0]?.status ?? 'none', scheme: signers[0]?.scheme, signers };
}

/** Returns the item whose signature decides the status, when several signatures apply to one file. */
export function pickDecidingSignature<T>(
  items: readonly T[],
  signatureIn: (item: T) => SignatureResult,
): T | undefined {
  return items.toSorted((a, b) => rank(signatureIn(a)) - rank(signatureIn(b)))[0];
}

/** Returns the weakest of the signatures. With several checksum files, it represents all of them. */
export function weakestSignature(signatures: readonly SignatureResult[]): SignatureResult | undefined {
  const order = ['bad', 'revoked', 'none', 'unsupported', 'unknownKey', 'unconfirmed', 'trusted'];
  return signatures.toSorted((a, b) => order.indexOf(a.status) - order.indexOf(b.status))[0];
}

/** Checks whether a bad or missing signature means that a match with the signed file cannot be relied on. */
export function invalidatesMatches(signature: SignatureResult): boolean {
  if (signature.hasUnreadFile || isBadOrRevoked(signature) || isByRejectedKey(signature)) return true;
  return signature.isRequired === true && signature.status !== 'trusted';
}

/** Checks whether the status is `bad` or `revoked`. Either prevents a pass, even if no signature is required. */
export function isBadOrRevoked({ status }: { status: SignatureStatus }): boolean {
  return status === 'bad' || status === 'revoked';
}

/** Checks whether no signer is trusted, and the user has found that one of the signers is not the publisher. */
export function isByRejectedKey(signature: SignatureResult): boolean {
  return rejectedSignerOf(signature) !== undefined;
}

export function rejectedSignerOf({ status, signers }: SignatureResult): SignerResult | undefined {
  return status === 'unconfirmed' ? signers.find(({ isRejected }) => isRejected) : undefined;
}

/** Checks whether there is anything to report: either a signature exists, or one is required. */
export function shouldReportSignature({ status, isRequired }: SignatureResult): boolean {
  return status !== 'none' || isRequired === true;
}

export function isGood({ status }: { status: SignatureStatus }): boolean {
  return status === 'trusted' || status === 'unconfirmed';
}

function rank({ status }: { status: SignatureStatus }): number {
  return STATUSES.indexOf(status);
}

function idOf({ key, fingerprint, keyId }: SignerResult): string | undefined {
  return key?.fingerprint ?? fingerprint ?? keyId;
}

/** Returns the result for a signature that exists but could not be checked. `note` says why. */
export function uncheckedSignature(note: string): SignatureResult {
  const signer = { status: 'unsupported', scheme: undefined, notes: [note] } as const;
  return { ...UNSIGNED, ...summarizeSigners([signer]), hasUnreadFile: true };
}
