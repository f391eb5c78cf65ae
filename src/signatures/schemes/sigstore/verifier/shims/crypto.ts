// The build uses this instead of Node's `crypto`, which browsers lack and which behaves differently on Electron's
// BoringSSL. It implements only what `@sigstore/core` calls.
import { equalBytes } from '@noble/curves/utils.js';
import { hashNamed } from '../hashes';
import { parsePkcs1, parseSpki, verifyMessage, type VerifyingKey } from '../public-key';

class KeyObject {
  constructor(
    readonly key: VerifyingKey,
    private readonly der: Uint8Array,
  ) {}

  get asymmetricKeyType(): string {
    return this.key.type;
  }

  export(): Buffer {
    return Buffer.from(this.der);
  }

  equals(other: KeyObject): boolean {
    return equalBytes(this.der, other.der);
  }
}

function createPublicKey({ key, type }: { key: Uint8Array; type: 'spki' | 'pkcs1' }): KeyObject {
  return new KeyObject(type === 'pkcs1' ? parsePkcs1(key) : parseSpki(key), key);
}

function createHash(name: string): { update(data: string | Uint8Array): void; digest(): Buffer } {
  const hash = hashNamed(name).create();
  return {
    update(data) {
      hash.update(typeof data === 'string' ? new TextEncoder().encode(data) : data);
    },
    digest: () => Buffer.from(hash.digest()),
  };
}

function verify(hash: string | undefined, data: Uint8Array, { key }: KeyObject, signature: Uint8Array): boolean {
  return verifyMessage(key, hash, data, signature);
}

export default { KeyObject, createPublicKey, createHash, verify, timingSafeEqual: equalBytes };
