import type { Candidate } from './candidates';
import { requireAlgorithm } from './catalogue';

/** The CRC-32 that `Episode 1 [D3D99E8B].mkv` carries. Of several, the last, unless that may be a date and another is not. */
export function crcInName(name: string): Candidate | undefined {
  const found = name.match(/(?<=\[)[0-9a-f]{8}(?=\])|(?<=\()[0-9a-f]{8}(?=\))/gi) ?? [];
  const digest = (found.findLast((digits) => !mayBeNumber(digits)) ?? found.at(-1))?.toLowerCase();
  return digest === undefined ? undefined : { algorithm: requireAlgorithm('crc32'), digest };
}

export function mayBeNumber(digits: string): boolean {
  return /^\d+$/.test(digits);
}
