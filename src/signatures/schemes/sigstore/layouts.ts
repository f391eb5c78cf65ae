// Converts each layout in which publishers ship Sigstore signatures to a `Bundle`. Layouts are recognized by content,
// because their file names do not distinguish them.
import { t } from '@vscode/l10n';
import { isObject } from '../../../common/collections';
import { readBytes, toHex } from '../../../digests/bytes';
import { SignatureError, toBase64 } from '../../content';
import { looksLikeSigstoreJson } from '../../sigstore-files';
import type { Bundle, HashName, SignedContent } from './bundle';
import { asObject, bytesAt, decodeBase64, invalidField, objectAt, objectsAt } from './json';
import { parseDocuments, parseJson, stringAt, type JsonObject } from './json';
import { pemBlocks } from './pem';
import { IN_TOTO } from './statement';

const MAX_BUNDLES = 100;
/** The maximum number of log entries, timestamps or certificates in one bundle. */
const MAX_PROOFS = 8;
const MAX_PROOF_SIZE = 32 << 10;
const MAX_SIGNATURE_VALUE_SIZE = 1024;

const MEDIA_TYPE =
  /^application\/vnd\.dev\.sigstore\.bundle(?:\+json;version=(\d{1,4}\.\d{1,4})|\.v(\d{1,4}\.\d{1,4})\+json)$/;
const HASHES = [
  { algorithm: 'sha256', inBundle: 'SHA2_256', length: 32 },
  { algorithm: 'sha384', inBundle: 'SHA2_384', length: 48 },
  { algorithm: 'sha512', inBundle: 'SHA2_512', length: 64 },
] as const;
/** The type of the attestation that npm's registry adds with its own key. It says nothing about the publisher. */
const NPM_PUBLISH = 'https://github.com/npm/attestation/';
/** The lengths of Ed25519 and RSA signatures. An ECDSA signature is recognized by its DER structure instead. */
const FIXED_SIGNATURE_LENGTHS = [64, 256, 384, 512];

const WITHOUT_PROOFS = { version: '0.1', certificates: [], logEntries: [], timestamps: [] } as const;

/**
 * Parses the bundles in a file. Returns `undefined` if it is not a Sigstore file, and throws a `SignatureError` if it is one
 * but cannot be used.
 */
export function readBundles(text: string): Bundle[] | undefined {
  if (!looksLikeSigstoreJson(text)) return readBareSignature(text);
  const documents = parseDocuments(text);
  const bundles = documents.length > MAX_BUNDLES ? undefined : documents.flatMap(bundlesIn);
  if (!bundles || bundles.length > MAX_BUNDLES)
    throw new SignatureError(t('The file contains more than {0} signatures.', MAX_BUNDLES));
  if (bundles.length === 0) throw new SignatureError(t('The file contains no attestation from the publisher.'));
  return bundles;
}

/** Parses cosign's `.sig` file, which contains only the signature in Base64. */
function readBareSignature(text: string): Bundle[] | undefined {
  const signature = text.length < 2 * MAX_SIGNATURE_VALUE_SIZE ? decodeBase64(text.replace(/\s/g, '')) : undefined;
  if (!signature || !(isEcdsaSignature(signature) || FIXED_SIGNATURE_LENGTHS.includes(signature.length)))
    return undefined;
  // Rule out a hex hash, which is also valid Base64.
  if (/^[\s\da-f]+$/i.test(text)) return undefined;
  return [{ ...WITHOUT_PROOFS, content: { kind: 'detached' }, signature }];
}

/** Checks for a DER sequence that spans all the bytes and starts with an integer. */
function isEcdsaSignature(bytes: Uint8Array): boolean {
  const header = bytes[1] === 0x81 ? 3 : 2;
  return bytes.length > 64 && bytes[0] === 0x30 && bytes[header - 1] === bytes.length - header && bytes[header] === 2;
}

function bundlesIn(value: unknown): Bundle[] {
  const document = asObject(value, 'bundle');
  if ('mediaType' in document || 'verificationMaterial' in document) return [fromBundle(document)];
  if ('base64Signature' in document) return [fromCosignBundle(document)];
  if ('verification_material' in document) return [fromPep740(document)];
  if ('payloadType' in document) return fromEnvelope(document);
  if ('attestation_bundles' in document)
    return objectsAt(document, 'attestation_bundles', MAX_BUNDLES)
      .flatMap((publisher) => objectsAt(publisher, 'attestations', MAX_BUNDLES))
      .map(fromPep740);
  // This is the response format of npm's registry and of GitHub's API.
  return objectsAt(document, 'attestations', MAX_BUNDLES)
    .filter(({ predicateType }) => !(typeof predicateType === 'string' && predicateType.startsWith(NPM_PUBLISH)))
    .map((attestation) => fromBundle(objectAt(attestation, 'bundle')));
}

function fromBundle(bundle: JsonObject): Bundle {
  const [, oldStyle, version = oldStyle] = MEDIA_TYPE.exec(stringAt(bundle, 'mediaType')) ?? [];
  if (version === undefined) throw invalidField('mediaType');
  if (version !== '0.1' && version !== '0.2' && version !== '0.3')
    throw new SignatureError(
      t('This is a Sigstore bundle of version {0}. Hashwright reads versions 0.1 to 0.3.', version),
    );
  if ('messageSignature' in bundle && 'dsseEnvelope' in bundle) throw invalidField('messageSignature');
  const material = objectAt(bundle, 'verificationMaterial');
  const stamps = asObject(material['timestampVerificationData'] ?? {}, 'timestampVerificationData');
  return {
    version,
    ...('dsseEnvelope' in bundle
      ? signedEnvelope(objectAt(bundle, 'dsseEnvelope'))
      : signedHash(objectAt(bundle, 'messageSignature'))),
    ...signerIn(material),
    logEntries: logEntriesAt(material, 'tlogEntries'),
    timestamps: objectsAt(stamps, 'rfc3161Timestamps', MAX_PROOFS).map((stamp) =>
      bytesAt(stamp, 'signedTimestamp', MAX_PROOF_SIZE),
    ),
  };
}

function signerIn(material: JsonObject): Pick<Bundle, 'certificates' | 'keyHint'> {
  const [kind, other] = ['certificate', 'x509CertificateChain', 'publicKey'].filter((name) => name in material);
  if (kind === undefined || other !== undefined) throw invalidField('certificate');
  const signer = objectAt(material, kind);
  if (kind === 'publicKey') {
    const hint = typeof signer['hint'] === 'string' ? decodeBase64(signer['hint'].replace(/^SHA256:/, '')) : undefined;
    return { certificates: [], keyHint: hint?.length === 32 ? toHex(hint).toUpperCase() : undefined };
  }
  const certificates = kind === 'certificate' ? [signer] : objectsAt(signer, 'certificates', MAX_PROOFS);
  if (certificates.length === 0) throw invalidField('certificates');
  return { certificates: certificates.map((certificate) => bytesAt(certificate, 'rawBytes', MAX_PROOF_SIZE)) };
}

function signedHash(message: JsonObject): Pick<Bundle, 'content' | 'signature'> {
  const stated = objectAt(message, 'messageDigest');
  const hash = HASHES.find(({ inBundle }) => inBundle === stated['algorithm']);
  return {
    content: hashContent(hash?.algorithm, bytesAt(stated, 'digest')),
    signature: bytesAt(message, 'signature', MAX_SIGNATURE_VALUE_SIZE),
  };
}

function hashContent(algorithm: HashName | undefined, digest: Uint8Array): SignedContent {
  if (algorithm === undefined)
    throw new SignatureError(t('The signature uses a hash other than SHA-256, SHA-384 or SHA-512.'));
  if (!HASHES.some((hash) => hash.algorithm === algorithm && hash.length === digest.length))
    throw invalidField('digest');
  return { kind: 'hash', algorithm, digest };
}

function signedEnvelope(envelope: JsonObject): Pick<Bundle, 'content' | 'signature'> {
  const [signature] = objectsAt(envelope, 'signatures', 1);
  if (!signature) throw invalidField('signatures');
  return {
    content: {
      kind: 'envelope',
      payloadType: stringAt(envelope, 'payloadType'),
      payload: bytesAt(envelope, 'payload'),
    },
    signature: bytesAt(signature, 'sig', MAX_SIGNATURE_VALUE_SIZE),
  };
}

function logEntriesAt(parent: JsonObject, name: string): JsonObject[] {
  const entries = objectsAt(parent, name, MAX_PROOFS);
  if (!entries.every(isSmallAndShallow)) throw invalidField(name);
  return entries;
}

function isSmallAndShallow(entry: JsonObject): boolean {
  try {
    // The body may contain a whole envelope. It is only decoded and hashed, so its size is not limited here.
    return JSON.stringify({ ...entry, canonicalizedBody: undefined }).length <= MAX_PROOF_SIZE;
  } catch {
    return false;
  }
}

/**
 * Converts a DSSE envelope without a bundle, as the SLSA generator wrote it. It may have a certificate, but no proof of
 * the signing time.
 */
function fromEnvelope(envelope: JsonObject): Bundle[] {
  const [signature] = objectsAt(envelope, 'signatures', 1);
  return [{ ...WITHOUT_PROOFS, ...signedEnvelope(envelope), certificates: certificatesAt(signature ?? {}) }];
}

/** Converts a PyPI attestation (PEP 740), which has the parts of a bundle under other names. */
function fromPep740(attestation: JsonObject): Bundle {
  if (attestation['version'] !== 1) throw invalidField('version');
  const envelope = objectAt(attestation, 'envelope');
  const material = objectAt(attestation, 'verification_material');
  return {
    version: '0.3',
    content: { kind: 'envelope', payloadType: IN_TOTO, payload: bytesAt(envelope, 'statement') },
    signature: bytesAt(envelope, 'signature', MAX_SIGNATURE_VALUE_SIZE),
    certificates: [bytesAt(material, 'certificate', MAX_PROOF_SIZE)],
    logEntries: logEntriesAt(material, 'transparency_entries'),
    timestamps: [],
  };
}

/**
 * Converts the format that `cosign --bundle` wrote before version 3. For an attestation, its "signature" is a whole
 * envelope.
 */
function fromCosignBundle(bundle: JsonObject): Bundle {
  const value = bytesAt(bundle, 'base64Signature');
  const isEnvelope = value.length > 64 && value[0] === 0x7b && value[1] === 0x22 && value.at(-1) === 0x7d;
  if (!isEnvelope && value.length > MAX_SIGNATURE_VALUE_SIZE) throw invalidField('base64Signature');
  const signed = isEnvelope
    ? signedEnvelope(asObject(parseJson(value), 'base64Signature'))
    : ({ content: { kind: 'detached' }, signature: value } as const);
  const common = { ...WITHOUT_PROOFS, ...signed, certificates: certificatesAt(bundle) };
  const promise = bundle['rekorBundle'];
  if (!isObject(promise) || !promise['SignedEntryTimestamp']) return common;

  const entry = objectAt(promise, 'Payload');
  const body = asObject(parseJson(bytesAt(entry, 'body')), 'body');
  const logEntry = {
    logIndex: wholeNumberAt(entry, 'logIndex'),
    logId: { keyId: toBase64(hexAt(entry, 'logID')) },
    kindVersion: { kind: stringAt(body, 'kind'), version: stringAt(body, 'apiVersion') },
    integratedTime: wholeNumberAt(entry, 'integratedTime'),
    inclusionPromise: { signedEntryTimestamp: toBase64(bytesAt(promise, 'SignedEntryTimestamp', MAX_PROOF_SIZE)) },
    canonicalizedBody: stringAt(entry, 'body'),
  };
  return { ...common, content: isEnvelope ? signed.content : hashLoggedIn(body), logEntries: [logEntry] };
}

/** Returns the file's hash from a log entry, which is the only place where the old cosign bundle has it. */
function hashLoggedIn(body: JsonObject): SignedContent {
  const logged = objectAt(objectAt(objectAt(body, 'spec'), 'data'), 'hash');
  const hash = HASHES.find(({ algorithm }) => algorithm === logged['algorithm']);
  return hashContent(hash?.algorithm, hexAt(logged, 'value'));
}

/**
 * Returns the certificate in the `cert` field. The field may contain a plain key instead, which is ignored because it
 * proves nothing about the signer.
 */
function certificatesAt(parent: JsonObject): Uint8Array[] {
  if (!parent['cert']) return [];
  const text = stringAt(parent, 'cert');
  const certificates = pemBlocks(text, 'CERTIFICATE');
  if (certificates.length > 0) return certificates.slice(0, 1);
  if (pemBlocks(text, 'PUBLIC KEY').length === 0) throw invalidField('cert');
  return [];
}

function wholeNumberAt(parent: JsonObject, name: string): string {
  const value = parent[name];
  if (typeof value !== 'number' || !Number.isSafeInteger(value)) throw invalidField(name);
  return String(value);
}

function hexAt(parent: JsonObject, name: string): Uint8Array {
  const text = stringAt(parent, name);
  if (!/^(?:[\da-f]{2}){1,64}$/i.test(text)) throw invalidField(name);
  return readBytes(text, 'hex');
}
