// What is known of who signed a file. It stands beside the files' verdict, and can only take a pass away.

import type { FileState } from '../engine/results';
import type { ExpectedSigner } from './identity/expected';
import type { Identity, LastingIdentity } from './identity/identity';

export type SchemeName = 'openpgp' | 'signify' | 'minisign' | 'ssh' | 'sigstore';

/** In the order in which one signer's status decides for all. `unsupported` is whatever cannot be checked or accepted. */
const STATUSES = ['bad', 'revoked', 'trusted', 'unconfirmed', 'unknownKey', 'unsupported', 'none'] as const;
export type SignatureStatus = (typeof STATUSES)[number];

export interface PublicKey {
  /**
   * signify and minisign share a kind. A `revocation` is an OpenPGP certificate that came without its key. An `identity`
   * stands for all the short-lived keys of one Sigstore signer.
   */
  readonly kind: 'openpgp' | 'revocation' | 'signify' | 'ssh' | 'cosign' | 'identity';
  /** What the user pins. For signify and minisign it is the whole key, since their ids are chosen freely. */
  readonly fingerprint: string;
  readonly subkeys?: readonly string[] | undefined;
  /** Whatever its maker wrote. */
  readonly name?: string | undefined;
  /** In Base64. */
  readonly material: string;
  /** Its file says so, and minisign never signs without a trusted comment. */
  readonly isMinisign?: boolean | undefined;
  /** From an `allowed_signers` line. Times are in milliseconds since 1970. */
  readonly limits?: { readonly namespaces?: string; readonly from?: number; readonly until?: number } | undefined;
  readonly identity?: LastingIdentity | undefined;
}

/** A Sigstore trusted root that the user gave, in place of the public one. */
export interface TrustedRootFile {
  readonly name: string;
  /** It changes when the file does. */
  readonly id: string;
  read(): Promise<Uint8Array>;
}

/** What the user has named or confirmed. */
export interface Trust {
  readonly keys: readonly PublicKey[];
  /** Trusted wherever their keys are found. */
  readonly fingerprints: readonly string[];
  /** They were named for this very check, and are no keyring. */
  readonly isNamed?: boolean | undefined;
  /** By fingerprint, a sentence on how the key came to be trusted. */
  readonly origins?: ReadonlyMap<string, string> | undefined;
  /** The fingerprints of keys that did not match the fingerprint which the user gave as the publisher's. */
  readonly rejected?: readonly string[] | undefined;
  /** By fingerprint, the path of the signed file that a key was first trusted for. */
  readonly firstUses?: ReadonlyMap<string, string | undefined> | undefined;
  readonly expectedSigner?: ExpectedSigner | undefined;
  readonly trustedRoot?: TrustedRootFile | undefined;
}

export const NO_TRUST: Trust = { keys: [], fingerprints: [] };

export interface Signer {
  /** It was checked against the unpacked content of a compressed file. */
  readonly isOfContent?: boolean;
  readonly status: Exclude<SignatureStatus, 'none'>;
  /** Absent if the file could not be made out. */
  readonly scheme: SchemeName | undefined;
  /** The key that it was checked with. */
  readonly key?: PublicKey | undefined;
  readonly isKeyTrusted?: boolean | undefined;
  /** Its key is unconfirmed, and is one of `Trust.rejected`. */
  readonly isRejected?: boolean | undefined;
  /** Of the key or subkey that signed. Without `key`, it is only what the signature says is needed. */
  readonly fingerprint?: string | undefined;
  /** Short, and so only a hint. */
  readonly keyId?: string | undefined;
  /** In milliseconds since 1970. It is the signer's word, except that Sigstore proves it. */
  readonly time?: number | undefined;
  /** From a Sigstore certificate. It is only a claim unless the status is `trusted` or `unconfirmed`. */
  readonly identity?: Identity | undefined;
  /** The identity is certainly not the one that the user named. */
  readonly isOtherSigner?: boolean | undefined;
  /** For an attestation, the kind of claim that it makes about the file. */
  readonly predicateType?: string | undefined;
  /** Set if an attestation has the file's hash under a name: the file's own, or another. */
  readonly attestedName?: 'own' | 'other' | undefined;
  /** The attestation lists the file's very path, and not only a file of the same name in another folder. */
  readonly hasExactPath?: boolean | undefined;
  /** Set if a Sigstore trusted root was used: the `id` of the user's, or empty for the public one. */
  readonly trustedRootId?: string | undefined;
  /** Set if it is `bad` because an attestation gives another hash for the file's name: the status of that one's signer. */
  readonly contradictedBy?: Signer['status'] | undefined;
  /** It is `bad` although it fits the file, because its certificate, log entry or timestamp is not valid. */
  readonly hasInvalidProof?: boolean | undefined;
  /** It is `bad` with the keys at hand, but does not say which key made it. */
  readonly mayNeedOtherKey?: boolean | undefined;
  readonly notes: readonly string[];
}

export interface Signature {
  readonly status: SignatureStatus;
  readonly scheme: SchemeName | undefined;
  /** The one that decides the status comes first. */
  readonly signers: readonly Signer[];
  /** The names of the files that hold the signatures. */
  readonly files: readonly string[];
  readonly notes: readonly string[];
  /** The name of the file that is signed. */
  readonly subject?: string | undefined;
  /** The states of the files that hold the signatures, if they were asked for. */
  readonly basis?: readonly FileState[] | undefined;
  /** Nothing but `trusted` may pass. */
  readonly isRequired?: boolean | undefined;
  /** It is from the signature file that the user named. */
  readonly isNamed?: boolean | undefined;
  /** A signature file or a key file could not be read, so a bad signature may have gone unnoticed. */
  readonly hasUnreadFile?: boolean | undefined;
  /** The user said whose signature it must be, and it is someone else's. */
  readonly isByOther?: boolean | undefined;
  /** The user named a Sigstore signer for this check. */
  readonly wasSignerNamed?: boolean | undefined;
}

export const UNSIGNED: Signature = { status: 'none', scheme: undefined, signers: [], files: [], notes: [] };

export function judged(all: readonly Signer[]): Pick<Signature, 'status' | 'scheme' | 'signers'> {
  const sorted = all.toSorted((a, b) => rank(a) - rank(b));
  // One key is one signer, however often it signed.
  const signers = sorted.filter(
    (signer, index) =>
      idOf(signer) === undefined || sorted.findIndex((other) => idOf(other) === idOf(signer)) === index,
  );
  return { status: signers[0]?.status ?? 'none', scheme: signers[0]?.scheme, signers };
}

/** Of several signatures that each have a say about one file, the one that decides. */
export function deciding<T>(items: readonly T[], signatureIn: (item: T) => Signature): T | undefined {
  return items.toSorted((a, b) => rank(signatureIn(a)) - rank(signatureIn(b)))[0];
}

/** Of several lists, the one that is least well signed speaks for all. */
export function weakestOf(signatures: readonly Signature[]): Signature | undefined {
  const order = ['bad', 'revoked', 'none', 'unsupported', 'unknownKey', 'unconfirmed', 'trusted'];
  return signatures.toSorted((a, b) => order.indexOf(a.status) - order.indexOf(b.status))[0];
}

/** Whether a match with the signed file is worth nothing, because of its signature or the lack of one. */
export function discreditsMatches(signature: Signature): boolean {
  if (signature.hasUnreadFile || isBadOrRevoked(signature) || isByRejectedKey(signature)) return true;
  return signature.isRequired === true && signature.status !== 'trusted';
}

/** Whether it rules out a pass, even where no signature is required. */
export function isBadOrRevoked({ status }: { status: SignatureStatus }): boolean {
  return status === 'bad' || status === 'revoked';
}

/** Whether no signer is trusted, and the user has found that one of them is not the publisher. */
export function isByRejectedKey(signature: Signature): boolean {
  return rejectedSignerOf(signature) !== undefined;
}

export function rejectedSignerOf({ status, signers }: Signature): Signer | undefined {
  return status === 'unconfirmed' ? signers.find(({ isRejected }) => isRejected) : undefined;
}

/** Whether there is anything to tell a person about it. */
export function isWorthTelling({ status, isRequired }: Signature): boolean {
  return status !== 'none' || isRequired === true;
}

export function isGood({ status }: { status: SignatureStatus }): boolean {
  return status === 'trusted' || status === 'unconfirmed';
}

function rank({ status }: { status: SignatureStatus }): number {
  return STATUSES.indexOf(status);
}

function idOf({ key, fingerprint, keyId }: Signer): string | undefined {
  return key?.fingerprint ?? fingerprint ?? keyId;
}
