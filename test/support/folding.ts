// What the properties of folded lists share.
import type { describeFile } from './layouts';

type File = ReturnType<typeof describeFile>;

export const SEED = Number(process.env.HASHWRIGHT_FUZZ_SEED ?? 14);
export const runs = (usual: number) => ({ seed: SEED, numRuns: Number(process.env.HASHWRIGHT_FUZZ_CASES ?? usual) });
export const LINES: Record<string, (file: File) => string> = {
  SHA256SUMS: (f) => `${f.sha256}  ${f.name}`,
  'list.md5': (f) => `${f.md5.toUpperCase()} *${f.name}`,
  'x.zip.sha256': (f) => `${f.sha256}  ${f.name}`,
  sums: (f) => `${f.crc}  ${f.name}`,
  tagged: (f) => `SHA256 (${f.name}) = ${f.sha256}`,
  openssl: (f) => `SHA1(${f.name})= ${f.sha1}`,
  'list.sfv': (f) => `${f.name} ${f.crc}`,
  'notes.md': (f) => `${f.sha512}  ${f.name}`,
};
