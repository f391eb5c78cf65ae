// Ed25519 verification, built as a separate bundle. WebCrypto lacks Ed25519 in the oldest supported editor.
import { eddsa } from '@noble/curves/abstract/edwards.js';
import { ed25519 } from '@noble/curves/ed25519.js';

const STRICT = { zip215: false };

export function verify(signature: Uint8Array, message: Uint8Array, key: Uint8Array): boolean {
  return signature.length === 64 && key.length === 32 && ed25519.verify(signature, message, key, STRICT);
}

/**
 * Verifies a signature of a message that is too large to keep in memory. Ed25519 uses the message in only one hash,
 * which the caller passes as `challenge`: the SHA-512 of the signature's first half, the key and the message.
 */
export function verifyHashed(signature: Uint8Array, challenge: Uint8Array, key: Uint8Array): boolean {
  return eddsa(ed25519.Point, () => Uint8Array.from(challenge)).verify(signature, new Uint8Array(), key, STRICT);
}
