// Reads the signer's identity from a certificate. The extensions are defined by Fulcio, Sigstore's certificate
// authority.
import { X509Certificate } from '@sigstore/core';
import { itemAt } from '../../../../common/collections';
import { GITHUB_ACTIONS, type Identity } from '../../../identity/identity';
import { parseSpki } from './public-key';

const SUBJECT_ALTERNATIVE_NAME = '2.5.29.17';
const FULCIO = '1.3.6.1.4.1.57264.1';
/** The numbers of the Fulcio extensions that contain a DER string. */
const EXTENSIONS = { issuer: 8, repository: 12, ref: 14, repositoryId: 15, callingWorkflow: 18 };
/** The numbers of the extensions that contain plain text. Older certificates have only these. */
const OLD_EXTENSIONS = { issuer: 1, githubRepository: 5, ref: 6 };
const MAX_FIELD_SIZE = 1000;

/**
 * Returns the identity and the public key in a certificate, without verifying anything. Throws if the certificate is
 * malformed or names no signer.
 */
export function readCertificate(der: Uint8Array): { identity: Identity; publicKey: Uint8Array } {
  const certificate = parseCertificate(der);
  const field = (number: number): string | undefined => {
    const extension = certificate.extension(`${FULCIO}.${number}`);
    return extension && decode(itemAt(extension.valueObj.subs, 0).value);
  };
  const oldField = (number: number): string | undefined => {
    const extension = certificate.extension(`${FULCIO}.${number}`);
    return extension && decode(extension.value);
  };
  const issuer = field(EXTENSIONS.issuer) ?? oldField(OLD_EXTENSIONS.issuer);
  if (!issuer) throw new Error('the certificate names no OIDC issuer');
  const githubRepository = issuer === GITHUB_ACTIONS ? oldField(OLD_EXTENSIONS.githubRepository) : undefined;
  const identity = {
    name: nameIn(certificate),
    issuer,
    repository: field(EXTENSIONS.repository) ?? (githubRepository && `https://github.com/${githubRepository}`),
    repositoryId: field(EXTENSIONS.repositoryId),
    ref: field(EXTENSIONS.ref) ?? oldField(OLD_EXTENSIONS.ref),
    callingWorkflow: field(EXTENSIONS.callingWorkflow),
  };
  parseSpki(certificate.publicKey);
  return { identity, publicKey: certificate.publicKey };
}

export function parseCertificate(der: Uint8Array): X509Certificate {
  return X509Certificate.parse(Buffer.from(der));
}

/**
 * Returns the signer's name. It is decoded here because the library decodes names as 7-bit ASCII, which would make
 * different names look the same.
 */
function nameIn(certificate: X509Certificate): string {
  const [name, other] = certificate.extension(SUBJECT_ALTERNATIVE_NAME)?.valueObj.subs[0]?.subs ?? [];
  if (!name || other) throw new Error('the certificate does not name exactly one signer');
  // A user name is wrapped in an `otherName`. An e-mail address or a URI is not.
  return decode(name.tag.isContextSpecific(0) ? itemAt(itemAt(name.subs, 1).subs, 0).value : name.value);
}

function decode(bytes: Uint8Array): string {
  if (bytes.length > MAX_FIELD_SIZE) throw new Error('a field of the certificate is too long');
  return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
}
