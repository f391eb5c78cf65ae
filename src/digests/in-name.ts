import type { DigestCandidate } from './candidates';
import { requireAlgorithm } from './catalogue';

/**
 * Finds the CRC-32 in a name such as `Episode 1 [D3D99E8B].mkv`. If there are several, it takes the last, but prefers
 * one that cannot be a date.
 */
export function crcInName(name: string): DigestCandidate | undefined {
  const found = name.match(/(?<=\[)[0-9a-f]{8}(?=\])|(?<=\()[0-9a-f]{8}(?=\))/gi) ?? [];
  const digest = (found.findLast((digits) => !mayBeNumber(digits)) ?? found.at(-1))?.toLowerCase();
  return digest === undefined ? undefined : { algorithm: requireAlgorithm('crc32'), digest };
}

export function mayBeNumber(digits: string): boolean {
  return /^\d+$/.test(digits);
}
