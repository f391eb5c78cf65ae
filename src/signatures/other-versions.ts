// Releases often use the same file names, so an attestation that gives another hash for a name may be an older release's.
import { isGood, type Signer } from './signature';

/** Whether the signature is over these very bytes, even if it cannot be accepted. */
export function fitsFile(signer: Signer): boolean {
  return isGood(signer) || (signer.status === 'unsupported' && signer.identity !== undefined);
}

/**
 * Whether a contradicting attestation may be set aside. That takes a signer who vouches for the file under its own name,
 * and who is trusted at least as much. Otherwise anyone could cancel the publisher's word with a signature of their own.
 */
export function isSuperseded({ contradictedBy }: Signer, others: readonly Signer[]): boolean {
  if (contradictedBy === undefined) return false;
  const weightOf = (status: Signer['status']): number => ['unconfirmed', 'trusted'].indexOf(status);
  return others.some(
    (other) => fitsFile(other) && !other.isUnderOtherName && weightOf(other.status) >= weightOf(contradictedBy),
  );
}
