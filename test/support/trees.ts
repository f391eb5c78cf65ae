import { readFileSync } from 'node:fs';
import path from 'node:path';
import { createApi } from '../../src/api/api';
import { folderWith, writeFiles, type Files } from './files';
import { backend } from './product';

export const { tree, bao, sequence, hashBytes, hashFolder } = createApi(backend);
export const GROUP = 16384;
export const blake3 = async (bytes: Uint8Array) => (await hashBytes(bytes, ['blake3'])).digests.blake3;
export const flipped = (bytes: Buffer, ...offsets: number[]) =>
  offsets.reduce((copy, offset) => ((copy[offset] = bytes[offset] ^ 1), copy), Buffer.from(bytes));

export async function guarded(original: Buffer, then: Files = {}, format: 'obao4' | 'obao' = 'obao4') {
  const folder = folderWith({ f: original });
  const at = (name: string) => path.join(folder, name);
  const { root } = await tree.create(at('f'), { format });
  return { folder: writeFiles(folder, then), at, root, read: (name: string) => readFileSync(at(name)) };
}
