import * as wasm from 'hash-wasm';
import { UsageError } from '../../common/errors';
import { readBytes } from '../../digests/bytes';
import type { Parameters } from '../wire';

type Create = (seedLow: number, seedHigh: number) => Promise<wasm.IHasher>;

const SPONGE_BITS = [224, 256, 384, 512] as const;

const CREATORS = new Map<string, Create>([
  ['md4', wasm.createMD4],
  ['md5', wasm.createMD5],
  ['sha1', wasm.createSHA1],
  // The worker writes the header.
  ['git-blob', wasm.createSHA1],
  ['sha224', wasm.createSHA224],
  ['sha256', wasm.createSHA256],
  ['sha384', wasm.createSHA384],
  ['sha512', wasm.createSHA512],
  ...SPONGE_BITS.map((bits): [string, Create] => [`sha3-${bits}`, () => wasm.createSHA3(bits)]),
  ...SPONGE_BITS.map((bits): [string, Create] => [`keccak${bits}`, () => wasm.createKeccak(bits)]),
  ['ripemd160', wasm.createRIPEMD160],
  ['whirlpool', wasm.createWhirlpool],
  ['blake2b', () => wasm.createBLAKE2b()],
  ...Array.from({ length: 63 }, (_, index): [string, Create] => [
    `blake2b-${8 * (index + 1)}`,
    () => wasm.createBLAKE2b(8 * (index + 1)),
  ]),
  ['blake2s', () => wasm.createBLAKE2s()],
  ['blake3', () => wasm.createBLAKE3()],
  ['crc32', () => wasm.createCRC32()],
  ['crc32c', () => wasm.createCRC32(0x82f63b78)],
  ['crc64nvme', () => wasm.createCRC64('9a6c9329ac4bc9b5')],
  ['adler32', wasm.createAdler32],
  ['xxh32', wasm.createXXHash32],
  ['xxh64', wasm.createXXHash64],
  ['xxh3', wasm.createXXHash3],
  ['xxh128', wasm.createXXHash128],
]);

export function offers(id: string): boolean {
  return CREATORS.has(id);
}

/** Creates a hasher. The caller has already checked that the parameters suit the algorithm. */
export function createHasher(
  id: string,
  { hmacKey, blake3Key, outputLength, seed = '0' }: Parameters,
): Promise<wasm.IHasher> {
  const create = CREATORS.get(id);
  if (!create) throw new UsageError(`Unknown algorithm ${id}`);
  if (blake3Key !== undefined || outputLength !== undefined) {
    return wasm.createBLAKE3(
      8 * (outputLength ?? 32),
      blake3Key === undefined ? undefined : readBytes(blake3Key, 'hex'),
    );
  }
  const hasher = create(Number(BigInt(seed) & 0xffffffffn), Number(BigInt(seed) >> 32n));
  return hmacKey === undefined ? hasher : wasm.createHMAC(hasher, readBytes(hmacKey, 'hex'));
}
