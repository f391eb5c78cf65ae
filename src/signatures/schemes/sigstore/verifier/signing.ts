// Checks whether a given key made the signature in a bundle.
import { concatBytes } from '@noble/curves/utils.js';
import { dsse } from '@sigstore/core';
import { verifyHashed } from '../../ed25519';
import type { Bundle, FileHasher } from '../bundle';
import { hashNamed } from './hashes';
import { matchesKeyFormat, parseSpki, verifyDigest, verifyMessage } from './public-key';

/**
 * Checks whether the key made the bundle's signature. `hashFile` is used only for a detached signature. Other
 * signatures are checked against the content of the bundle.
 */
export async function isSignedBy(bundle: Bundle, spki: Uint8Array, hashFile: FileHasher): Promise<boolean> {
  const { content, signature } = bundle;
  if (content.kind !== 'detached') return isContentSignedBy(bundle, spki);
  const key = parseSpki(spki);
  if (key.type === 'ed25519') {
    if (signature.length !== 64) return false;
    const challenge = await hashFile('sha512', concatBytes(signature.subarray(0, 32), key.point));
    return verifyHashed(signature, challenge, key.point) || verifyDigest(key, await hashFile('sha512'), signature);
  }
  for (const hash of key.usualHashes) if (verifyDigest(key, await hashFile(hash), signature)) return true;
  return false;
}

/**
 * Checks whether this key could have made the signature. Returns false if the signature has another kind or size than
 * this key produces, such as RSA-PSS.
 */
export function mayBeSignedBy({ signature }: Bundle, spki: Uint8Array): boolean {
  return matchesKeyFormat(parseSpki(spki), signature);
}

/** Checks whether the key signed the hash or the envelope in the bundle. */
export function isContentSignedBy({ content, signature }: Bundle, spki: Uint8Array): boolean {
  const key = parseSpki(spki);
  if (content.kind === 'detached') return false;
  if (content.kind === 'hash') return verifyDigest(key, content.digest, signature);
  const message = dsse.preAuthEncoding(content.payloadType, Buffer.from(content.payload));
  // cosign 3 signs with Ed25519ph, and earlier versions with plain Ed25519.
  if (key.type === 'ed25519')
    return (
      verifyMessage(key, undefined, message, signature) || verifyDigest(key, hashNamed('sha512')(message), signature)
    );
  return key.usualHashes.some((hash) => verifyMessage(key, hash, message, signature));
}
