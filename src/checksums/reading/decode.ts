import { t } from '@vscode/l10n';
import { Pacer } from '../../common/pace';
import { lengthOf } from '../../common/pieces';
import { Lines } from './lines';
import type { Encoding } from './list';

export const MAX_FILE_BYTES = 512 << 20;
const MAX_LINE_LENGTH = 1 << 20;
const CHUNK_SIZE = 1 << 19;

/** The error for a file that cannot be read as a checksum file at all. */
export class UnreadableFileError extends Error {}

export class BinaryFileError extends UnreadableFileError {}

export interface DecodedLines {
  readonly lines: Lines;
  readonly isNulEnded: boolean;
  readonly encoding: Encoding;
  readonly notes: readonly string[];
}

export const UTF8: Encoding = { id: 'utf8', label: 'UTF-8' };
export const UTF16 = { 'utf-16le': { id: 'utf16le', label: 'UTF-16' }, 'utf-16be': { id: 'utf16be', label: 'UTF-16' } };

/**
 * A fast path for plain UTF-8, which neither joins nor copies the pieces. Returns `undefined` if the file needs
 * `decodeUnicode`, as few do.
 */
export async function decodePlainUtf8(
  pieces: readonly Uint8Array[],
  signal?: AbortSignal,
): Promise<DecodedLines | undefined> {
  refuseIfTooLarge(lengthOf(pieces));
  const [first = new Uint8Array(), ...others] = pieces;
  if (first.length < 4096 && others.length > 0) return undefined;
  const hasBom = first[0] === 0xef && first[1] === 0xbb && first[2] === 0xbf;
  const lines = await Lines.ofUtf8([hasBom ? first.subarray(3) : first, ...others], new Pacer(signal));
  if (!lines || lines.at(0)?.startsWith('\ufeff')) return undefined;
  refuseBinaryText(new TextDecoder().decode(first.subarray(0, 4 * 4096)));
  return { lines, isNulEnded: false, encoding: UTF8, notes: [] };
}

/** Decodes a checksum file and splits it at any kind of line ending. Returns `undefined` if it is not Unicode. */
export async function decodeUnicode(bytes: Uint8Array, signal?: AbortSignal): Promise<DecodedLines | undefined> {
  refuseIfTooLarge(bytes.length);
  if (mixesUtf16And8Bit(bytes)) {
    const notes = [t('Part of this file is in UTF-16 and part is not. Both were read.')];
    const encoding = { id: 'utf8', label: 'UTF-8 + UTF-16', isMixed: true };
    return { ...(await splitChunks(decodeMixed(bytes), signal)), encoding, notes };
  }
  const name = encodingOf(bytes);
  try {
    const chunks = decodeInChunks(bytes, new TextDecoder(name, { fatal: name === 'utf-8' }));
    return { ...(await splitChunks(chunks, signal)), encoding: name === 'utf-8' ? UTF8 : UTF16[name], notes: [] };
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

/** Splits text that is already decoded into lines. */
export async function splitLines(text: string, encoding: Encoding, signal?: AbortSignal): Promise<DecodedLines> {
  const chunks = Array.from({ length: Math.ceil(text.length / CHUNK_SIZE) }, (_, index) =>
    text.slice(index * CHUNK_SIZE, (index + 1) * CHUNK_SIZE),
  );
  return { ...(await splitChunks(chunks, signal)), encoding, notes: [] };
}

export function refuseIfTooLarge(size: number): void {
  if (size > MAX_FILE_BYTES)
    throw new UnreadableFileError(t('This checksum file is larger than the limit of 512 MiB.'));
}

/** Throws if the file is binary. It needs only the start, so that a large binary file is rejected before it is read. */
export function refuseIfBinary(head: Uint8Array): void {
  const sample = head.subarray(0, 4096);
  if (mixesUtf16And8Bit(sample)) return;
  refuseBinaryText(new TextDecoder(encodingOf(sample)).decode(sample));
}

function refuseBinaryText(text: string): void {
  const sample = text.slice(0, 4096);
  if (!/[^\t\n\r -~]/.test(sample)) return;
  const [firstRecord = ''] = sample.split('\0');
  const startsWithEntry = /^(?:\S+ ?\(|.{0,8}[0-9a-f]{8})/is.test(firstRecord) && /[0-9a-f]{8}|=$/i.test(firstRecord);
  const controls = sample.match(/[^\P{Cc}\t\n\r\f\0\x80-\x9f]/gu)?.length ?? 0;
  if (!startsWithEntry && (sample.includes('\0') || (controls > 4 && controls > sample.length / 20))) {
    throw new BinaryFileError(t('This is a binary file, not a checksum file.'));
  }
}

export function encodingOf(bytes: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  const start = bytes.subarray(0, 4).join();
  if (start === '255,254,0,0' || start === '0,0,254,255')
    throw new UnreadableFileError(t('This file is in UTF-32. Save it as UTF-8.'));
  if (start.startsWith('255,254')) return 'utf-16le';
  if (start.startsWith('254,255')) return 'utf-16be';
  // Without a byte order mark, detect UTF-16 by the zero byte in each of its many ASCII characters.
  const sample = bytes.subarray(0, 1024);
  if (!sample.includes(0)) return 'utf-8';
  const zeros = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const even = zeros(0);
  const odd = zeros(1);
  if (Math.max(even, odd) <= sample.length / 5 || Math.min(even, odd) > sample.length / 20) return 'utf-8';
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function* decodeInChunks(bytes: Uint8Array, decoder: TextDecoder): Generator<string> {
  for (let start = 0; start < bytes.length; start += CHUNK_SIZE)
    yield decoder.decode(bytes.subarray(start, start + CHUNK_SIZE), { stream: true });
  yield decoder.decode();
}

/**
 * Checks whether the file mixes UTF-16 with 8-bit text. Windows PowerShell's `>>` appends UTF-16 to any file, and other
 * shells append 8-bit text to a UTF-16 file.
 */
function mixesUtf16And8Bit(bytes: Uint8Array): boolean {
  if (!bytes.includes(0)) return false;
  let narrow = 0;
  let wide = 0;
  let hasNarrow = false;
  let hasWide = false;
  for (let at = 0; at < bytes.length && !(hasNarrow && hasWide); at++) {
    const isDigit = HEX_DIGITS[bytes[at] ?? 0] === true;
    narrow = isDigit ? narrow + 1 : 0;
    if (bytes[at] !== 0) wide = isDigit && bytes[at + 1] === 0 ? wide + 1 : 0;
    [hasNarrow, hasWide] = [hasNarrow || narrow >= 8, hasWide || wide >= 8];
  }
  return hasNarrow && hasWide;
}

const HEX_DIGITS = Array.from({ length: 128 }, (_, code) => /[0-9a-f]/i.test(String.fromCharCode(code)));

/**
 * Decodes each line as either UTF-8 or UTF-16. A line that changes encoding in the middle keeps its NULs, and so is
 * invalid.
 */
function* decodeMixed(bytes: Uint8Array): Generator<string> {
  const narrow = new TextDecoder();
  const wide = new TextDecoder('utf-16le');
  for (let start = 0, end; start < bytes.length; start = end) {
    end = bytes.indexOf(10, start) + 1 || bytes.length;
    let isWide = bytes.subarray(start, end).includes(0) || (bytes[end] === 0 && end - start <= 3);
    if (isWide) {
      for (end = start + 2; end < bytes.length && !(bytes[end - 2] === 10 && bytes[end - 1] === 0);) end += 2;
      isWide = !mixesUtf16And8Bit(bytes.subarray(start, end));
    }
    yield (isWide ? wide : narrow).decode(bytes.subarray(start, end));
  }
}

async function splitChunks(
  chunks: Iterable<string>,
  signal: AbortSignal | undefined,
): Promise<Pick<DecodedLines, 'lines' | 'isNulEnded'>> {
  const pacer = new Pacer(signal);
  const lines: string[] = [];
  let isNulEnded: boolean | undefined;
  let rest = '';
  for (let chunk of chunks) {
    if (isNulEnded === undefined) {
      chunk = chunk.replace(/^\ufeff/, '');
      refuseBinaryText(chunk);
      // A crash can leave a run of NULs in an ordinary file. That is damage, and not a record separator.
      isNulEnded = chunk.includes('\0') && !/\0.?\0/s.test(chunk);
    }
    const text = rest + chunk;
    // A CR at the very end may be half of a CRLF.
    const parts = text.split(isNulEnded ? '\0' : lineEndIn(text));
    rest = parts.pop() ?? '';
    for (const part of parts) lines.push(refuseIfLong(part, lines.length));
    refuseIfLong(rest, lines.length);
    if (pacer.isDue(1)) await pacer.pause();
  }
  lines.push(...(!isNulEnded && rest.endsWith('\r') ? [rest.slice(0, -1), ''] : [rest]));
  return { lines: Lines.of(lines), isNulEnded: isNulEnded ?? false };
}

function refuseIfLong(line: string, index: number): string {
  if (line.length > MAX_LINE_LENGTH)
    throw new UnreadableFileError(t('Line {0} is longer than 1 MiB, so this is not a checksum file.', index + 1));
  return line;
}

/**
 * Returns the separator for splitting the text into lines. Splitting on a string is faster, so a pattern is used only
 * if the text contains a CR.
 */
function lineEndIn(text: string): string | RegExp {
  return text.includes('\r') ? /\r\n|\r(?!$)|\n/ : '\n';
}
