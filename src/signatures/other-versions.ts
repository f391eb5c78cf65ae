// Resolves conflicts between attestations. Releases often reuse file names, so an attestation that gives another hash
// for a name may belong to an older release.
import { isGood, type Signer } from './signature';

/** Checks whether the signature matches the file's bytes, even if it cannot be accepted. */
export function fitsFile(signer: Signer): boolean {
  return isGood(signer) || (signer.status === 'unsupported' && signer.identity !== undefined);
}

export function haveSameKey(first: Signer, second: Signer): boolean {
  return first.key !== undefined && first.key.fingerprint === second.key?.fingerprint;
}

/**
 * Checks whether a contradicting attestation can be ignored. The file must have a signer who is trusted at least as
 * much, because otherwise anyone could override the publisher. If the contradicting signer is trusted, the file also
 * needs an attestation that names it at least as precisely, because the publisher's plain signature of another file
 * could have been renamed.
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
 * Checks whether to drop a signer whose attestation lists the file's hash under another name. If the file's name is
 * disputed, one of the publisher's files must not pass under the name of another. If the same signer also lists the
 * file under its own name, this match adds nothing.
 */
export function isDisplaced(signer: Signer, others: readonly Signer[]): boolean {
  const isSameSigner = (other: Signer): boolean => other.status === signer.status && haveSameKey(other, signer);
  return (
    signer.attestedName === 'other' &&
    others.some((other) => other.contradictedBy !== undefined || (other.attestedName === 'own' && isSameSigner(other)))
  );
}
