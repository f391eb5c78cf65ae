// Checks a bundle's certificate, log entries and timestamps with Sigstore's own library. It does not see the file.
import { bundleFromJSON, ValidationError } from '@sigstore/bundle';
import { crypto, type X509Certificate } from '@sigstore/core';
import { toSignedEntity, VerificationError, Verifier, type SignedEntity, type TrustMaterial } from '@sigstore/verify';
import { verifyCertificate } from '@sigstore/verify/dist/key';
import { itemAt } from '../../../../common/collections';
import type { Bundle, ProofResult } from '../bundle';
import { parseCertificate } from './certificates';
import { unknownServiceFor, unknownServiceIn } from './known-services';
import { isContentSignedBy } from './signing';
import type { TrustedRoot } from './trusted-root';

const HASH_ALGORITHMS = { sha256: 'SHA2_256', sha384: 'SHA2_384', sha512: 'SHA2_512' };
const LOG_ENTRY_KINDS = ['hashedrekord 0.0.1', 'hashedrekord 0.0.2', 'dsse 0.0.1', 'dsse 0.0.2', 'intoto 0.0.2'];
/** When the root has several instances, the result that comes first in this order is used. */
const PRECEDENCE = ['verified', 'invalid', 'malformed', 'noTime', 'notLogged', 'unknownService'];

/**
 * Checks a bundle against each instance in the trusted root. `spki` is the key that made the signature: the
 * certificate's key, or else a plain key.
 */
export function checkProofs(bundle: Bundle, spki: Uint8Array, { instances }: TrustedRoot): ProofResult {
  const results = instances.map((instance) => {
    try {
      return checkWith(bundle, spki, instance);
    } catch (error) {
      return resultOf(error);
    }
  });
  results.sort((a, b) => PRECEDENCE.indexOf(a.kind) - PRECEDENCE.indexOf(b.kind));
  return itemAt(results, 0);
}

function checkWith(bundle: Bundle, spki: Uint8Array, root: TrustMaterial): ProofResult {
  const chain = bundle.certificates.map(parseCertificate);
  const [certificate] = chain;
  const unknownIssuer = certificate && unknownServiceFor(certificate, root);
  if (unknownIssuer) return { kind: 'unknownService', service: unknownIssuer };
  if (bundle.logEntries.length + bundle.timestamps.length === 0)
    return certificate ? checkWithoutTime(certificate, root) : { kind: 'verified', time: undefined };
  if (chain.some(({ subject, issuer }) => subject.equals(issuer))) throw new Error('it holds a root certificate');

  const entity = toEntity(bundle, spki);
  const times = timesClaimedBy(entity);
  const service = unknownServiceIn(entity, times, root);
  if (service) return { kind: 'unknownService', service };
  if (certificate && times.length === 0) return checkWithoutTime(certificate, root);
  // Only the root decides whether a log entry is required. GitHub's instance for private repositories has no logs.
  const needsLog = certificate !== undefined && root.tlogs.length > 0;
  if (needsLog && entity.tlogEntries.length === 0) return { kind: 'notLogged' };

  const plainKey = { publicKey: crypto.createPublicKey(Buffer.from(spki)), validFor: () => true };
  const thresholds = {
    tlogThreshold: needsLog ? 1 : 0,
    ctlogThreshold: root.ctlogs.length > 0 ? 1 : 0,
    timestampThreshold: certificate ? 1 : 0,
  };
  new Verifier({ ...root, publicKey: () => plainKey }, thresholds).verify(entity);
  return { kind: 'verified', time: times.length > 0 ? Math.min(...times.map(Number)) : undefined };
}

/** Checks that the certificate was genuine when it was issued. That is all that can be checked without a proven time. */
function checkWithoutTime(certificate: X509Certificate, root: TrustMaterial): ProofResult {
  verifyCertificate(certificate, [certificate.notBefore], root);
  return { kind: 'noTime' };
}

/**
 * Converts a bundle for the library. The library gets only the data that we have parsed ourselves, so it cannot verify
 * one thing while we compare another.
 */
function toEntity(bundle: Bundle, spki: Uint8Array): SignedEntity {
  const { version, logEntries, timestamps } = bundle;
  const parsed = bundleFromJSON({
    mediaType: `application/vnd.dev.sigstore.bundle+json;version=${version}`,
    verificationMaterial: {
      ...signerOf(bundle),
      tlogEntries: logEntries,
      timestampVerificationData: { rfc3161Timestamps: timestamps.map((der) => ({ signedTimestamp: base64(der) })) },
    },
    ...contentOf(bundle),
  });
  for (const { kindVersion, logIndex, integratedTime, inclusionProof } of parsed.verificationMaterial.tlogEntries) {
    const kind = `${kindVersion.kind} ${kindVersion.version}`;
    if (!LOG_ENTRY_KINDS.includes(kind)) throw new Error(`unsupported kind of log entry: ${kind.slice(0, 40)}`);
    const numbers = [logIndex, integratedTime, inclusionProof?.logIndex ?? '0', inclusionProof?.treeSize ?? '0'];
    if (!numbers.every((number) => /^\d{1,16}$/.test(number))) throw new Error('a log entry has an invalid number');
  }
  const entity = toSignedEntity(parsed);
  // Replace the library's own signature check, which needs the whole file in memory.
  entity.signature.verifySignature = () => isContentSignedBy(bundle, spki);
  return entity;
}

function signerOf({ version, certificates: [der] }: Bundle): object {
  if (!der) return { publicKey: { hint: '' } };
  const certificate = { rawBytes: base64(der) };
  return version === '0.3' ? { certificate } : { x509CertificateChain: { certificates: [certificate] } };
}

function contentOf({ content, signature }: Bundle): object {
  switch (content.kind) {
    case 'hash': {
      const messageDigest = { algorithm: HASH_ALGORITHMS[content.algorithm], digest: base64(content.digest) };
      return { messageSignature: { messageDigest, signature: base64(signature) } };
    }
    case 'envelope': {
      const { payloadType, payload } = content;
      return { dsseEnvelope: { payloadType, payload: base64(payload), signatures: [{ sig: base64(signature) }] } };
    }
    case 'detached':
      return {};
  }
}

/**
 * Returns the signing times that the bundle claims. A log entry's time counts only if the log's inclusion promise
 * covers it.
 */
function timesClaimedBy({ timestamps }: SignedEntity): Date[] {
  return timestamps.flatMap((stamp) => {
    if (stamp.$case === 'timestamp-authority') return stamp.timestamp.signingTime;
    const { inclusionPromise, integratedTime } = stamp.tlogEntry;
    return inclusionPromise ? new Date(Number(integratedTime) * 1000) : [];
  });
}

/**
 * Converts an error from the library to a result. For malformed input, the library also throws plain errors such as
 * `TypeError`.
 */
function resultOf(error: unknown): ProofResult {
  if (error instanceof VerificationError) return { kind: 'invalid', detail: error.message.slice(0, 200) };
  if (error instanceof ValidationError)
    return { kind: 'malformed', detail: `missing or invalid ${error.fields.slice(0, 3).join(', ')}` };
  const isExplained = error instanceof Error && !(error instanceof TypeError);
  return { kind: 'malformed', detail: isExplained ? error.message.slice(0, 200) : 'a part is missing' };
}

function base64(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('base64');
}
