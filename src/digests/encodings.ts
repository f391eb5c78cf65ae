import { base32nopad, base58, base64, base64nopad, hex } from '@scure/base';
import { requireAlgorithm, type Algorithm } from './catalogue';

/** The ways a digest can be written. `standard` is its algorithm's usual one. */
export const DIGEST_FORMS = ['standard', 'hex', 'HEX', 'base64', 'base32', 'sri', 'prefixed'] as const;
export type DigestForm = (typeof DIGEST_FORMS)[number];

const CID_V0 = '1220';
const CID_V1 = /^01(?:55|70)1220/;

export function isHex(text: string): boolean {
  return /^[0-9a-f]+$/i.test(text);
}

export function reverseBytes(digits: string): string {
  return digits.match(/..?/g)?.reverse().join('') ?? '';
}

export function printDigest(algorithm: Algorithm, digest: string, form: DigestForm): string {
  if (algorithm.form === 'etag' && form !== 'prefixed') return digest;
  switch (form) {
    case 'standard':
      return digest;
    case 'hex':
      return hex.encode(bytesOf(algorithm, digest));
    case 'HEX':
      return hex.encode(bytesOf(algorithm, digest)).toUpperCase();
    case 'base64':
      return base64.encode(bytesOf(algorithm, digest));
    case 'base32':
      return base32nopad.encode(bytesOf(algorithm, digest));
    case 'sri':
      return `${algorithm.id}-${base64.encode(bytesOf(algorithm, digest))}`;
    case 'prefixed':
      return `${algorithm.id}:${digest}`;
  }
}

/** Returns the standard form of a digest, with hex in the letter case that the user has chosen. */
export function displayDigest(id: string, digest: string, upperCase: boolean): string {
  return upperCase && requireAlgorithm(id).form === 'hex' ? digest.toUpperCase() : digest;
}

export function bytesOf(algorithm: Algorithm, digest: string): Uint8Array {
  if (algorithm.form === 'hex') return hex.decode(digest);
  if (algorithm.form === 'base32') return base32nopad.decode(digest);
  return digest.startsWith('Qm') ? base58.decode(digest) : base32nopad.decode(digest.slice(1).toUpperCase());
}

/** Returns the standard form of these bytes, or `undefined` if they cannot be a digest of this algorithm. */
export function standardText(algorithm: Algorithm, bytes: Uint8Array): string | undefined {
  if (algorithm.form === 'etag') return undefined;
  if (algorithm.form !== 'cid') {
    if (bytes.length !== algorithm.length) return undefined;
    return algorithm.form === 'hex' ? hex.encode(bytes) : base32nopad.encode(bytes);
  }
  const digits = hex.encode(bytes);
  if (bytes.length === 34 && digits.startsWith(CID_V0) && algorithm.id !== 'cidv1') return base58.encode(bytes);
  if (bytes.length === 36 && CID_V1.test(digits) && algorithm.id !== 'cidv0-plain') {
    return `b${base32nopad.encode(bytes).toLowerCase()}`;
  }
  return undefined;
}

/**
 * Returns every way to decode `text` as bytes. Hex digits are only read as hex, so that a truncated hash is not
 * mistaken for Base64.
 */
export function decodings(text: string): Uint8Array[] {
  if (text.length > 1 << 22) return [];
  if (isHex(text)) return text.length % 2 === 0 ? [hex.decode(text)] : [];
  // Hex with a typing mistake can be valid Base64 of another length.
  if (text.length >= 26 && text.replace(/[0-9a-f]/gi, '').length <= text.length / 8 && !text.endsWith('=')) return [];
  const unpadded = text.replace(/={1,6}$/, '');
  const isOneCase = /^(?:[A-Z2-7]+|[a-z2-7]+)$/.test(unpadded);
  const readers: (() => Uint8Array)[] = [];
  if (/^Qm\w{44}$/.test(text)) readers.push(() => base58.decode(text));
  if (/^baf\w{56}$/.test(text)) readers.push(() => base32nopad.decode(text.slice(1).toUpperCase()));
  if (isOneCase) readers.push(() => base32nopad.decode(unpadded.toUpperCase()));
  // Long Base64 practically always has both letter cases, so text in one case is a word.
  if (text.length < 22 || (/[a-z]/.test(text) && /[A-Z]/.test(text))) {
    readers.push(() => base64nopad.decode(unpadded.replaceAll('-', '+').replaceAll('_', '/')));
  } else if (text.endsWith('=')) {
    readers.push(() => base64.decode(text));
  }
  return readers.flatMap((read) => {
    try {
      return [read()];
    } catch {
      return [];
    }
  });
}

/**
 * Formats `digest` like `model`, another digest of the same algorithm: with the same encoding, letter case, padding and
 * grouping.
 */
export function printLike(algorithm: Algorithm, digest: string, model: string): string {
  if (algorithm.form === 'etag') return digest;
  const compact = model.replace(/[\s:]|(?<=^[0-9a-f-]*)-/gi, '');
  if (isHex(compact)) {
    const digits = printDigest(algorithm, digest, /[A-F]/.test(compact) ? 'HEX' : 'hex');
    let next = 0;
    return digits.length === compact.length ? model.replace(/[0-9a-f]/gi, () => digits.charAt(next++)) : digits;
  }
  if (algorithm.form === 'cid') return digest;
  const inBase32 = printDigest(algorithm, digest, 'base32');
  const bare = model.replace(/=+$/, '');
  const padding = model.slice(bare.length);
  if (bare.length === inBase32.length) return (/[a-z]/.test(bare) ? inBase32.toLowerCase() : inBase32) + padding;
  const inBase64 = printDigest(algorithm, digest, 'base64').replace(/=+$/, '') + padding;
  return /[-_]/.test(model) ? inBase64.replaceAll('+', '-').replaceAll('/', '_') : inBase64;
}
