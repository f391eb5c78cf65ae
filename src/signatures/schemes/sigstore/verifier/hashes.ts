import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import type { CHash } from '@noble/hashes/utils.js';

const HASHES = new Map<string | undefined, CHash>(Object.entries({ sha256, sha384, sha512 }));

/** Returns the hash function with this name. Throws for anything other than SHA-256, SHA-384 and SHA-512. */
export function hashNamed(name: string | undefined): CHash {
  const hash = HASHES.get(name);
  if (!hash) throw new Error(`unsupported hash algorithm: ${String(name)}`);
  return hash;
}
