// Helpers for reading and decoding the bytes of key files and signature files.
import { t } from '@vscode/l10n';
import { formatSize } from '../common/text';
import { readAtMost, type Disk } from '../engine/disk/disk';
import type { SchemeName } from './signature';
import { HEAD_LENGTH, looksLikeSigstoreJson } from './sigstore-files';

export const MAX_SIGNATURE_FILE_SIZE = 1 << 20;
/**
 * The size limit for Sigstore files. It is higher because an attestation may contain a whole software bill of
 * materials.
 */
const MAX_SIGSTORE_FILE_SIZE = 8 << 20;
export const MAX_KEY_FILE_SIZE = 4 << 20;

/** The error for a key or a signature that cannot be used. The message says why. */
export class SignatureError extends Error {
  /** The signature scheme of the file. It is `undefined` until the scheme is known. */
  scheme: SchemeName | undefined;
}

export function damagedError(): SignatureError {
  return new SignatureError(t('The file is damaged or incomplete. Download it again.'));
}

export function secretKeyError(): SignatureError {
  return new SignatureError(t("This is a private key. Use the signer's public key instead."));
}

export async function readWithSizeLimit(disk: Disk, path: string, limit: number): Promise<Uint8Array> {
  enforceSizeLimit(limit, (await disk.stat(path)).size);
  const bytes = await readAtMost(disk.read(path), limit);
  enforceSizeLimit(limit, bytes.length);
  return bytes;
}

/** Reads a signature file, within the size limit. Only Sigstore files may be larger than `MAX_SIGNATURE_FILE_SIZE`. */
export async function readSignatureBytes(disk: Disk, path: string): Promise<Uint8Array> {
  const { size } = await disk.stat(path);
  if (size <= MAX_SIGNATURE_FILE_SIZE || !(await startsAsSigstoreJson(disk, path)))
    return readWithSizeLimit(disk, path, MAX_SIGNATURE_FILE_SIZE);
  return readWithSizeLimit(disk, path, MAX_SIGSTORE_FILE_SIZE).catch((error: unknown) => {
    if (error instanceof SignatureError) error.scheme = 'sigstore';
    throw error;
  });
}

export async function startsAsSigstoreJson(disk: Disk, path: string): Promise<boolean> {
  // UTF-16 takes two bytes for each character.
  const length = 2 * HEAD_LENGTH;
  return looksLikeSigstoreJson(decodeNormalizedText((await readAtMost(disk.read(path), length)).subarray(0, length)));
}

export function enforceSizeLimit(limit: number, size: number): void {
  if (size > limit) throw new SignatureError(t('The file is larger than the limit of {0}.', formatSize(limit)));
}

/** Decodes UTF-8 or UTF-16 text, and converts all line endings to LF. */
export function decodeNormalizedText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  let encoding = 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && bytes[3] === 0)) encoding = 'utf-16le';
  else if ((first === 0xfe && second === 0xff) || (first === 0 && second && bytes[2] === 0)) encoding = 'utf-16be';
  return new TextDecoder(encoding).decode(bytes).replace(/\r+\n?/g, '\n');
}

/**
 * Converts bytes to a string with one character for each byte. `TextDecoder` cannot do this, because it treats Latin-1
 * as Windows-1252.
 */
export function toBinaryString(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += 8192)
    text += String.fromCharCode.apply(undefined, bytes.subarray(start, start + 8192) as unknown as number[]);
  return text;
}

export function fromBinaryString(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(toBinaryString(bytes));
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  try {
    return fromBinaryString(atob(text.replace(/\s/g, '')));
  } catch {
    throw damagedError();
  }
}
