import { t } from '@vscode/l10n';
import { readBytes, toHex } from '../digests/bytes';
import type { ByteEngine } from '../engine/engine';
import { hashBytes } from '../engine/hashing';

/** The layouts of a hash sequence. Iroh only concatenates the hashes. The blake3-bao library puts their count first. */
export const SEQUENCE_LAYOUTS = ['iroh', 'counted'] as const;
export type SequenceLayout = (typeof SEQUENCE_LAYOUTS)[number];

const HASH_LENGTH = 32;
const COUNT_LENGTH = 4;

/** Encodes a hash sequence. Each hash must be 64 hex digits. */
export function buildSequence(hashes: readonly string[], layout: SequenceLayout): Uint8Array {
  const start = layout === 'counted' ? COUNT_LENGTH : 0;
  const bytes = new Uint8Array(start + HASH_LENGTH * hashes.length);
  if (layout === 'counted') new DataView(bytes.buffer).setUint32(0, hashes.length, true);
  hashes.forEach((hash, index) => {
    bytes.set(readBytes(hash, 'hex'), start + HASH_LENGTH * index);
  });
  return bytes;
}

/** Decodes a hash sequence, and detects its layout. No input is valid in both layouts. */
export function readSequence(bytes: Uint8Array): { layout: SequenceLayout; hashes: string[] } {
  const start = bytes.length % HASH_LENGTH;
  const count = (bytes.length - start) / HASH_LENGTH;
  const isCounted = start === COUNT_LENGTH && new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true) === count;
  if (start !== 0 && !isCounted)
    throw new Error(t('This is not a hash sequence. Its length is wrong for both layouts.'));
  const hashes = Array.from({ length: count }, (_, index) =>
    toHex(bytes.subarray(start + HASH_LENGTH * index, start + HASH_LENGTH * (index + 1))),
  );
  return { layout: isCounted ? 'counted' : 'iroh', hashes };
}

export async function blake3Of(engine: ByteEngine, bytes: Uint8Array): Promise<string> {
  return (await hashBytes(engine, bytes, ['blake3'])).digests['blake3'] ?? '';
}
