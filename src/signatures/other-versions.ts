// Releases often use the same file names, so an attestation that gives another hash for a name may be an older release's.
import { isGood, type Signer } from './signature';

/** Whether the signature is over these very bytes, even if it cannot be accepted. */
export function fitsFile(signer: Signer): boolean {
  return isGood(signer) || (signer.status === 'unsupported' && signer.identity !== undefined);
}

export function haveSameKey(first: Signer, second: Signer): boolean {
  return first.key !== undefined && first.key.fingerprint === second.key?.fingerprint;
}

/**
 * Whether a contradicting attestation may be set aside. That takes a signer of the file who is trusted at least as much,
 * or anyone could cancel the publisher's word. Against a trusted signer it also takes an attestation that names the file
 * as exactly, since the publisher's plain signature of another file could have been renamed.
 */
export function isSuperseded({ contradictedBy, hasExactPath }: Signer, others: readonly Signer[]): boolean {
  if (contradictedBy === undefined) return false;
  const fitting = others.filter((other) => fitsFile(other) && other.attestedName !== 'other');
  const namesSameFile = (other: Signer): boolean =>
    other.attestedName === 'own' && (other.hasExactPath === true || hasExactPath !== true);
  if (contradictedBy === 'trusted') return fitting.some((other) => other.status === 'trusted' && namesSameFile(other));
  return contradictedBy === 'unconfirmed' ? fitting.some(isGood) : fitting.length > 0;
}

/**
 * Whether a match under another name should be left out. Where the file's name is in dispute, one of the publisher's files
 * must not pass under the name of another. Where the same signer also names the file, the match adds nothing.
 */
export function isDisplaced(signer: Signer, others: readonly Signer[]): boolean {
  const isSameSigner = (other: Signer): boolean => other.status === signer.status && haveSameKey(other, signer);
  return (
    signer.attestedName === 'other' &&
    others.some((other) => other.contradictedBy !== undefined || (other.attestedName === 'own' && isSameSigner(other)))
  );
}
