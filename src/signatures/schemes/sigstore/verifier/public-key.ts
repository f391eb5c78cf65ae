// Parses ECDSA, RSA and Ed25519 public keys, and verifies signatures with them.
import { pow } from '@noble/curves/abstract/modular.js';
import type { ECDSA } from '@noble/curves/abstract/weierstrass.js';
import { p256, p384, p521 } from '@noble/curves/nist.js';
import { bytesToHex, bytesToNumberBE, concatBytes } from '@noble/curves/utils.js';
import { ASN1Obj } from '@sigstore/core';
import { itemAt } from '../../../../common/collections';
import * as ed25519 from '../../ed25519';
import type { HashName } from '../bundle';
import { hashNamed } from './hashes';

export type VerifyingKey = EcdsaKey | RsaKey | { readonly type: 'ed25519'; readonly point: Uint8Array };

interface EcdsaKey {
  readonly type: 'ec';
  readonly curve: ECDSA;
  readonly point: Uint8Array;
  readonly usualHashes: readonly HashName[];
}

interface RsaKey {
  readonly type: 'rsa';
  readonly modulus: bigint;
  readonly exponent: bigint;
  readonly usualHashes: readonly HashName[];
}

const ECDSA_OID = '1.2.840.10045.2.1';
const RSA_OID = '1.2.840.113549.1.1.1';
const ED25519_OID = '1.3.101.112';
const CURVES = new Map<string, Pick<EcdsaKey, 'curve' | 'usualHashes'>>([
  ['1.2.840.10045.3.1.7', { curve: p256, usualHashes: ['sha256'] }],
  ['1.3.132.0.34', { curve: p384, usualHashes: ['sha256', 'sha384'] }],
  ['1.3.132.0.35', { curve: p521, usualHashes: ['sha256', 'sha512'] }],
]);
/** Maps a digest's length to the DER prefix that precedes it in an RSA signature (RFC 8017, section 9.2). */
const DIGEST_INFO = new Map([
  [32, '3031300d060960864801650304020105000420'],
  [48, '3041300d060960864801650304020205000430'],
  [64, '3051300d060960864801650304020305000440'],
]);

/**
 * Caches valid ECDSA signatures. Each takes milliseconds to verify, and the same ones occur repeatedly: in an
 * authority's certificate chain, and for each file of a release.
 */
const validEcdsaSignatures = new Set<string>();
const MAX_CACHED_SIGNATURES = 1000;

/** Returns the SHA-256 of a SubjectPublicKeyInfo, in uppercase hex. Throws if the key cannot be used. */
export function fingerprintOf(spki: Uint8Array): string {
  parseSpki(spki);
  return bytesToHex(hashNamed('sha256')(spki)).toUpperCase();
}

/** Reads a SubjectPublicKeyInfo in DER. Throws if it is malformed, or of an unsupported kind. */
export function parseSpki(der: Uint8Array): VerifyingKey {
  const { subs } = ASN1Obj.parseBuffer(Buffer.from(der));
  const algorithm = itemAt(subs, 0).subs;
  // The first byte of a bit string counts its unused bits.
  const point = itemAt(subs, 1).value.subarray(1);
  const type = itemAt(algorithm, 0).toOID();
  if (type === RSA_OID) return parsePkcs1(point);
  if (type === ED25519_OID && point.length === 32) return { type: 'ed25519', point };
  const named = type === ECDSA_OID ? CURVES.get(itemAt(algorithm, 1).toOID()) : undefined;
  if (!named?.curve.utils.isValidPublicKey(point)) throw new Error('unsupported kind of public key');
  return { type: 'ec', point, ...named };
}

export function parsePkcs1(der: Uint8Array): VerifyingKey {
  const { subs } = ASN1Obj.parseBuffer(Buffer.from(der));
  const modulus = bytesToNumberBE(itemAt(subs, 0).value);
  const exponent = bytesToNumberBE(itemAt(subs, 1).value);
  const isUsable = modulus >= 1n << 2047n && modulus < 1n << 8192n && exponent >= 3n && exponent < 1n << 32n;
  if (!isUsable) throw new Error('unsupported size of RSA key');
  return { type: 'rsa', modulus, exponent, usualHashes: ['sha256', 'sha512'] };
}

/** Verifies a signature of a message. `hash` is the name of the hash algorithm, which Ed25519 does not need. */
export function verifyMessage(
  key: VerifyingKey,
  hash: string | undefined,
  message: Uint8Array,
  signature: Uint8Array,
): boolean {
  if (key.type === 'ed25519') return ed25519.verify(signature, message, key.point);
  return verifyDigest(key, hashNamed(hash)(message), signature);
}

/** Checks a signature from the hash of the message alone. For Ed25519 that is the variant Ed25519ph. */
export function verifyDigest(key: VerifyingKey, digest: Uint8Array, signature: Uint8Array): boolean {
  try {
    switch (key.type) {
      case 'ec':
        return verifyEcdsa(key, digest, signature);
      case 'rsa':
        return verifyRsa(key, digest, signature);
      case 'ed25519':
        return verifyEd25519ph(key.point, digest, signature);
    }
  } catch {
    // A malformed signature is invalid.
    return false;
  }
}

function verifyEcdsa({ curve, point }: EcdsaKey, digest: Uint8Array, signature: Uint8Array): boolean {
  // The cache key does not need the curve, because the length of the point determines it.
  const id = [point, digest, signature].map((bytes) => bytesToHex(bytes)).join(' ');
  if (validEcdsaSignatures.has(id)) return true;
  // Sigstore signers do not always use the lower of the two valid values of s, so accept both.
  if (!curve.verify(signature, digest, point, { prehash: false, lowS: false, format: 'der' })) return false;
  if (validEcdsaSignatures.size >= MAX_CACHED_SIGNATURES) validEcdsaSignatures.clear();
  validEcdsaSignatures.add(id);
  return true;
}

/** Checks whether the signature has the format that this key produces, regardless of what was signed. */
export function matchesKeyFormat(key: VerifyingKey, signature: Uint8Array): boolean {
  if (key.type === 'ed25519') return signature.length === 64;
  if (key.type === 'rsa')
    return [32, 64].some((length) => {
      const hashBits = BigInt(8 * length);
      return recoverRsaBlock(key, signature) >> hashBits === rsaBlockFor(key, new Uint8Array(length)) >> hashBits;
    });
  // The DER signature contains two numbers of about the size of a coordinate, so it is about as long as the point.
  return signature[0] === 0x30 && Math.abs(signature.length - key.point.length - 6) < 8;
}

/**
 * Verifies a PKCS #1 v1.5 signature. The expected block is built and compared as a whole, so padding is never parsed.
 */
function verifyRsa(key: RsaKey, digest: Uint8Array, signature: Uint8Array): boolean {
  return recoverRsaBlock(key, signature) === rsaBlockFor(key, digest);
}

/**
 * Applies the RSA public key to a signature. Returns 0, which is never a valid block, if the signature is out of range.
 */
function recoverRsaBlock({ modulus, exponent }: RsaKey, signature: Uint8Array): bigint {
  const value = bytesToNumberBE(signature);
  return signature.length === byteLengthOf(modulus) && value < modulus ? pow(value, exponent, modulus) : 0n;
}

function rsaBlockFor({ modulus }: RsaKey, digest: Uint8Array): bigint {
  const digestInfo = DIGEST_INFO.get(digest.length);
  if (digestInfo === undefined) throw new Error('unsupported hash algorithm');
  const tail = digestInfo + bytesToHex(digest);
  return BigInt(`0x0001${'ff'.repeat(byteLengthOf(modulus) - 3 - tail.length / 2)}00${tail}`);
}

function byteLengthOf(number: bigint): number {
  return Math.ceil(number.toString(2).length / 8);
}

/** Verifies an Ed25519ph signature with an empty context (RFC 8032, section 5.1). */
function verifyEd25519ph(point: Uint8Array, digest: Uint8Array, signature: Uint8Array): boolean {
  const domain = new TextEncoder().encode('SigEd25519 no Ed25519 collisions\x01\x00');
  const challenge = hashNamed('sha512')(concatBytes(domain, signature.subarray(0, 32), point, digest));
  return digest.length === 64 && ed25519.verifyHashed(signature, challenge, point);
}
