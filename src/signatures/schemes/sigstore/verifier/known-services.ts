// Checks whether a trusted root lists the services that a bundle depends on. The library throws the same error for an
// unknown service as for a forgery, but an unknown service may just be newer than the root.
import type { X509Certificate } from '@sigstore/core';
import type { SignedEntity, TrustMaterial } from '@sigstore/verify';
import type { Service } from '../bundle';

interface Period {
  readonly validFor: { readonly start: Date; readonly end: Date };
}

/**
 * Returns the kind of the first log or timestamp authority that the root does not list, if any. `times` are the signing
 * times that the bundle claims.
 */
export function unknownServiceIn(
  { tlogEntries, timestamps }: SignedEntity,
  times: readonly Date[],
  root: TrustMaterial,
): Service | undefined {
  for (const { logId, inclusionPromise, integratedTime } of tlogEntries) {
    // A Rekor v2 entry has no time of its own.
    const loggedAt = inclusionPromise ? [new Date(Number(integratedTime) * 1000)] : times;
    const isKnown = root.tlogs.some((log) => logId.keyId.equals(log.logID) && covers(log, loggedAt));
    if (!isKnown) return 'transparencyLog';
  }
  for (const stamp of timestamps) {
    if (stamp.$case !== 'timestamp-authority') continue;
    const { signerIssuer, signerSerialNumber, signingTime } = stamp.timestamp;
    const isKnown = root.timestampAuthorities.some((authority) => {
      const [own] = authority.certChain;
      const isSigner = own?.issuer.equals(signerIssuer) === true && own.serialNumber.equals(signerSerialNumber);
      return isSigner && covers(authority, [signingTime]);
    });
    if (!isKnown) return 'timestampAuthority';
  }
  return undefined;
}

export function unknownServiceFor(certificate: X509Certificate, root: TrustMaterial): Service | undefined {
  const isKnown = root.certificateAuthorities.some(
    (authority) =>
      covers(authority, [certificate.notBefore]) && authority.certChain.some((own) => isNamedIssuer(own, certificate)),
  );
  if (!isKnown) return 'certificateAuthority';
  for (const { logID, datetime } of certificate.extSCT?.signedCertificateTimestamps ?? [])
    if (!root.ctlogs.some((log) => log.logID.equals(logID) && covers(log, [datetime]))) return 'certificateLog';
  return undefined;
}

/**
 * Checks whether `issuer` issued the certificate. Different Sigstore instances use the same authority names, so only
 * the key distinguishes them.
 */
function isNamedIssuer(issuer: X509Certificate, certificate: X509Certificate): boolean {
  const wanted = certificate.extAuthorityKeyID?.keyIdentifier;
  const own = issuer.extSubjectKeyID?.keyIdentifier;
  return wanted && own ? wanted.equals(own) : certificate.verify(issuer);
}

function covers({ validFor: { start, end } }: Period, times: readonly Date[]): boolean {
  return times.every((time) => start <= time && time <= end);
}
