// Resolves conflicts between attestations. Releases often reuse file names, so an attestation that gives another hash
// for a name may belong to an older release.
import { isGood, type SignerResult } from './signature';

/** Checks whether the signature matches the file's bytes, even if it cannot be accepted. */
export function matchesFileContent(signer: SignerResult): boolean {
  return isGood(signer) || (signer.status === 'unsupported' && signer.identity !== undefined);
}

export function haveSameKey(first: SignerResult, second: SignerResult): boolean {
  return first.key !== undefined && first.key.fingerprint === second.key?.fingerprint;
}

/**
 * Checks whether a contradicting attestation can be ignored. The file must have a signer who is trusted at least as
 * much, because otherwise anyone could override the publisher. If the contradicting signer is trusted, the file also
 * needs an attestation that names it at least as precisely, because the publisher's plain signature of another file
 * could have been renamed.
 */
export function isSuperseded({ contradictedBy, hasExactPath }: SignerResult, others: readonly SignerResult[]): boolean {
  if (contradictedBy === undefined) return false;
  const matching = others.filter((other) => matchesFileContent(other) && other.attestedName !== 'other');
  const namesSameFile = (other: SignerResult): boolean =>
    other.attestedName === 'own' && (other.hasExactPath === true || hasExactPath !== true);
  if (contradictedBy === 'trusted') return matching.some((other) => other.status === 'trusted' && namesSameFile(other));
  return contradictedBy === 'unconfirmed' ? matching.some(isGood) : matching.length > 0;
}

/**
 * Checks whether to drop a signer whose attestation lists the file's hash under another name. If the file's name is
 * disputed, one of the publisher's files must not pass under the name of another. If the same signer also lists the
 * file under its own name, this match adds nothing.
 */
export function shouldDropOtherNameMatch(signer: SignerResult, others: readonly SignerResult[]): boolean {
  const isSameSigner = (other: SignerResult): boolean => other.status === signer.status && haveSameKey(other, signer);
  return (
    signer.attestedName === 'other' &&
    others.some((other) => other.contradictedBy !== undefined || (other.attestedName === 'own' && isSameSigner(other)))
  );
}
