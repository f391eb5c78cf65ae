import { base64nopad, hex } from '@scure/base';
import { t } from '@vscode/l10n';
import { UsageError } from '../common/errors';

export const BYTE_ENCODINGS = ['utf8', 'hex', 'base64'] as const;
export type ByteEncoding = (typeof BYTE_ENCODINGS)[number];

/**
 * Decodes a key, or other bytes that the user typed. An error message never quotes the text, because it may be secret.
 */
export function readBytes(text: string, encoding: ByteEncoding): Uint8Array {
  if (encoding === 'utf8') return new TextEncoder().encode(text);
  const compact = text.replace(/\s/g, '');
  if (encoding === 'hex') {
    const digits = compact.replace(/^0x/i, '').replaceAll(':', '');
    if (/[^0-9a-f]/i.test(digits)) throw new UsageError(t('This is not valid hex. Use only 0 to 9 and a to f.'));
    if (digits.length % 2 === 1)
      throw new UsageError(t('This is not valid hex, because it has an odd number of digits.'));
    return hex.decode(digits);
  }
  try {
    return base64nopad.decode(
      compact
        .replace(/={1,2}$/, '')
        .replaceAll('-', '+')
        .replaceAll('_', '/'),
    );
  } catch {
    throw new UsageError(t('This is not valid Base64. It has an invalid character or is incomplete.'));
  }
}

export function toHex(bytes: Uint8Array): string {
  return hex.encode(bytes);
}

/** Takes decimal or `0x` hex, and returns decimal. */
export function readSeed(text: string): string {
  if (/^(?:\d{1,20}|0x[0-9a-f]{1,16})$/i.test(text.trim()) && BigInt(text) < 1n << 64n) return BigInt(text).toString();
  throw new UsageError(t('A seed is a whole number from 0 to 18446744073709551615, in decimal or as 0x hex.'));
}

/**
 * Parses `START-END` (both inclusive, as in HTTP), `START+LENGTH` or `START-`. Numbers may be hex, or end in K, M, G or
 * T.
 */
export function readRange(text: string): { start: number; length?: number } {
  const [, first = '', sign, second = ''] = /^\s*(\w+)\s*([-+])\s*(\w*)\s*$/.exec(text) ?? [];
  const start = readAmount(first);
  if (sign === '-' && second === '' && start >= 0) return { start };
  const length = sign === '+' ? readAmount(second) : readAmount(second) - start + 1;
  if (start >= 0 && length >= (sign === '+' ? 0 : 1) && Number.isSafeInteger(start + length)) return { start, length };
  throw new UsageError(t('Write a range as START-END, START+LENGTH or START-, such as 0-1023 or 4M+512.'));
}

function readAmount(text: string): number {
  const [, digits, unit] = /^(0x[0-9a-f]+|\d+)(?:([KMGT])(?:iB)?)?$/i.exec(text) ?? [];
  return Number(digits) * 1024 ** (unit ? 'KMGT'.indexOf(unit.toUpperCase()) + 1 : 0);
}
