// Helpers for reading and decoding the bytes of key files and signature files.
import { t } from '@vscode/l10n';
import { formatSize } from '../common/text';
import { readAtMost, type Disk } from '../engine/disk/disk';
import type { SchemeName } from './signature';
import { HEAD_LENGTH, looksLikeSigstoreJson } from './sigstore-files';

export const LARGEST_SIGNATURE = 1 << 20;
/**
 * The size limit for Sigstore files. It is higher because an attestation may contain a whole software bill of
 * materials.
 */
const LARGEST_SIGSTORE_FILE = 8 << 20;
export const LARGEST_KEY_FILE = 4 << 20;

/** The error for a key or a signature that cannot be used. The message says why. */
export class Refusal extends Error {
  /** The signature scheme of the file. It is `undefined` until the scheme is known. */
  scheme: SchemeName | undefined;
}

export function damaged(): Refusal {
  return new Refusal(t('The file is damaged or incomplete. Download it again.'));
}

export function secretKey(): Refusal {
  return new Refusal(t("This is a private key. Use the signer's public key instead."));
}

export async function readSmall(disk: Disk, path: string, limit: number): Promise<Uint8Array> {
  refuseAbove(limit, (await disk.stat(path)).size);
  const bytes = await readAtMost(disk.read(path), limit);
  refuseAbove(limit, bytes.length);
  return bytes;
}

/** Reads a signature file, within the size limit. Only Sigstore files may be larger than `LARGEST_SIGNATURE`. */
export async function readSignatureBytes(disk: Disk, path: string): Promise<Uint8Array> {
  const { size } = await disk.stat(path);
  if (size <= LARGEST_SIGNATURE || !(await startsAsSigstoreJson(disk, path)))
    return readSmall(disk, path, LARGEST_SIGNATURE);
  return readSmall(disk, path, LARGEST_SIGSTORE_FILE).catch((error: unknown) => {
    if (error instanceof Refusal) error.scheme = 'sigstore';
    throw error;
  });
}

export async function startsAsSigstoreJson(disk: Disk, path: string): Promise<boolean> {
  // UTF-16 takes two bytes for each character.
  const length = 2 * HEAD_LENGTH;
  return looksLikeSigstoreJson(textOf((await readAtMost(disk.read(path), length)).subarray(0, length)));
}

export function refuseAbove(limit: number, size: number): void {
  if (size > limit) throw new Refusal(t('The file is larger than the limit of {0}.', formatSize(limit)));
}

/** Decodes UTF-8 or UTF-16 text, and converts all line endings to LF. */
export function textOf(bytes: Uint8Array): string {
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
export function toBinary(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += 8192)
    text += String.fromCharCode.apply(undefined, bytes.subarray(start, start + 8192) as unknown as number[]);
  return text;
}

export function fromBinary(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(toBinary(bytes));
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  try {
    return fromBinary(atob(text.replace(/\s/g, '')));
  } catch {
    throw damaged();
  }
}
