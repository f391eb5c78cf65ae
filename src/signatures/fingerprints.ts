// Parses and formats key fingerprints, in the forms that publishers print and users paste.
import { t } from '@vscode/l10n';
import { unique } from '../common/collections';
import { UsageError } from '../common/errors';
import { INVISIBLE } from '../digests/pasted';
import type { PublicKey, SignerResult } from './signature';

/** Matches a whole signify or minisign public key in Base64: `Ed`, an 8-byte id and the 32-byte key. */
export const SIGNIFY_KEY = /(?<![\w+/])RW[Q-T][A-Za-z0-9+/]{53}(?![\w+/=])/g;
const SSH_FINGERPRINT = /SHA256:[A-Za-z0-9+/]{43}(?![\w+/])/g;
/** Matches a PEM public key. Publishers print a cosign key in full, instead of a fingerprint. */
const PEM_KEY = /-----BEGIN PUBLIC KEY-----([^-]+)-----END PUBLIC KEY-----/g;
/** The lengths of OpenPGP version 4 and version 6 fingerprints, in hex digits. */
const OPENPGP_FINGERPRINT_LENGTHS = [40, 64];
const MAX_TEXT_LENGTH = 1 << 16;

/** Returns all fingerprints in the text, which may be a whole paragraph from a web page. Throws if there are none. */
export function readFingerprints(pasted: string): string[] {
  const text = pasted.slice(0, MAX_TEXT_LENGTH).replace(INVISIBLE, '');
  const pemKeys = Array.from(text.matchAll(PEM_KEY), ([, base64 = '']) => base64.replace(/\s/g, ''));
  const found = [
    ...(text.match(SIGNIFY_KEY) ?? []),
    ...(text.match(SSH_FINGERPRINT) ?? []),
    ...hexFingerprints(text),
    ...pemKeys,
  ];
  if (found.length > 0) return unique(found);
  throw new UsageError(
    /(?:^|\W)(?:0x)?(?:[0-9a-f]{4} ?){2,4}(?:\W|$)/i.test(text)
      ? t(
          'This is too short to be safe, because anyone can make a key with the same short ID. Use the whole fingerprint: 40 or 64 digits, or for minisign the line that starts with RW.',
        )
      : t(
          'This is not a key fingerprint. A fingerprint has 40 or 64 hex digits, or starts with SHA256: (for SSH) or RW (for minisign and signify).',
        ),
  );
}

/**
 * Checks whether one of the fingerprints belongs to the signer's key, or to the subkey that signed. Other subkeys do
 * not count, because anyone can append someone else's key to their own as a subkey that never signs.
 */
export function matchesAnyFingerprint(fingerprints: readonly string[], { key, fingerprint }: SignerResult): boolean {
  return (
    key !== undefined && fingerprints.some((pasted) => identifiersOfKey(key).includes(pasted) || pasted === fingerprint)
  );
}

/** Returns the strings that identify this key, in the form that `readFingerprints` returns. */
export function identifiersOfKey({ kind, fingerprint, material }: PublicKey): string[] {
  return kind === 'cosign' ? [fingerprint, material] : [fingerprint];
}

export function formatFingerprint(fingerprint: string): string {
  return /^[0-9A-F]{40,}$/.test(fingerprint) ? fingerprint.replace(/.{4}(?!$)/g, '$& ') : fingerprint;
}

function hexFingerprints(text: string): string[] {
  const words = text
    .toUpperCase()
    .replace(/\b0X/g, '')
    .split(/[\s:]+|([^\w\s:])/)
    .filter(Boolean);
  const found: string[] = [];
  for (let start = 0; start < words.length;) {
    // Collect consecutive groups of hex digits that all have the same width.
    const width = words[start]?.length ?? 1;
    let end = start;
    while (words[end]?.length === width && /^[0-9A-F]+$/.test(words[end] ?? '')) end++;
    const digits = words.slice(start, end).join('');
    start = Math.max(end, start + 1);
    const fitting = OPENPGP_FINGERPRINT_LENGTHS.filter((length) => length % width === 0);
    const whole = fitting.find((length) => digits.length % length === 0);
    // A year or a key size next to the fingerprint looks like one more group. If there are extra groups, try each group
    // as the start.
    const [length = Infinity, step] = whole === undefined ? [fitting[0], width] : [whole, whole];
    for (let at = 0; at + length <= digits.length; at += step) found.push(digits.slice(at, at + length));
  }
  return found;
}
