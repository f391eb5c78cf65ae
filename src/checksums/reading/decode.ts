import { t } from '@vscode/l10n';
import { Pacer } from '../../common/pace';

export const MAX_FILE_BYTES = 512 << 20;
export const MAX_LINE_LENGTH = 1 << 20;
const CHUNK = 1 << 19;

/** The file as a whole is not a checksum file that can be read. */
export class RefusedFile extends Error {}

export interface Text {
  readonly lines: readonly string[];
  readonly isNulEnded: boolean;
  readonly notes: readonly string[];
}

/** Turns a saved checksum file into lines, whatever its encoding and line ends. */
export async function decodeLines(bytes: Uint8Array, signal?: AbortSignal): Promise<Text> {
  refuseIfTooLarge(bytes.length);
  const encoding = encodingOf(bytes);
  const notes = new Set<string>();
  const chunks = encoding === 'utf-8' ? decodeBytes(bytes, notes) : decodeWide(bytes, encoding);
  return { ...(await splitChunks(chunks, signal)), notes: [...notes] };
}

/** For text that the editor has already decoded. */
export async function splitLines(text: string, signal?: AbortSignal): Promise<Text> {
  const chunks = Array.from({ length: Math.ceil(text.length / CHUNK) }, (_, index) =>
    text.slice(index * CHUNK, (index + 1) * CHUNK),
  );
  return { ...(await splitChunks(chunks, signal)), notes: [] };
}

export function refuseIfTooLarge(size: number): void {
  if (size > MAX_FILE_BYTES) throw new RefusedFile(t('A checksum file may be at most 512 MiB.'));
}

/** Looks only at the start, so that a large binary file is refused before it is read. */
export function refuseIfBinary(head: Uint8Array): void {
  const sample = head.subarray(0, 4096);
  refuseBinaryText(new TextDecoder(encodingOf(sample)).decode(sample));
}

function refuseBinaryText(text: string): void {
  const sample = text.slice(0, 4096);
  const [firstRecord = ''] = sample.split('\0');
  const startsWithEntry = /^(?:\S+ ?\(|.{0,8}[0-9a-f]{8})/is.test(firstRecord) && /[0-9a-f]{8}|=$/i.test(firstRecord);
  const controls = sample.match(/[^\P{Cc}\t\n\r\f\0]/gu)?.length ?? 0;
  if (!startsWithEntry && (sample.includes('\0') || (controls > 4 && controls > sample.length / 20))) {
    throw new RefusedFile(t('This is a binary file, not a checksum file.'));
  }
}

function encodingOf(bytes: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  const start = bytes.subarray(0, 4).join();
  if (start === '255,254,0,0' || start === '0,0,254,255')
    throw new RefusedFile(t('This file is in UTF-32. Save it as UTF-8.'));
  if (start.startsWith('255,254')) return 'utf-16le';
  if (start.startsWith('254,255')) return 'utf-16be';
  // With no mark, UTF-16 shows by the zero half of its many ASCII characters.
  const sample = bytes.subarray(0, 1024);
  const zeros = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) <= sample.length / 5 || Math.min(even, odd) > sample.length / 20) return 'utf-8';
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function* decodeWide(bytes: Uint8Array, encoding: string): Generator<string> {
  const decoder = new TextDecoder(encoding);
  for (let start = 0; start < bytes.length; start += CHUNK)
    yield decoder.decode(bytes.subarray(start, start + CHUNK), { stream: true });
  yield decoder.decode();
}

/** UTF-8, but for the lines that are not: a list that several programs added to can be of both kinds. */
function* decodeBytes(bytes: Uint8Array, notes: Set<string>): Generator<string> {
  const strict = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  const afterLineEnd = (from: number, limit: number): number => {
    let end = from;
    while (end < limit && bytes[end] !== 10 && bytes[end] !== 13 && bytes[end] !== 0) end++;
    return Math.min(end + 1, bytes.length);
  };
  const tryUtf8 = (start: number, end: number): string | undefined => {
    try {
      return strict.decode(bytes.subarray(start, end));
    } catch {
      return undefined;
    }
  };
  for (let start = 0, end; start < bytes.length; start = end) {
    end = afterLineEnd(start + CHUNK, Math.min(bytes.length, start + CHUNK + 4 * MAX_LINE_LENGTH));
    const text = tryUtf8(start, end);
    if (text !== undefined) {
      yield text;
      continue;
    }
    notes.add(t('Some lines are not UTF-8 and were read as Windows-1252.'));
    let mixed = '';
    for (let from = start, to; from < end; from = to) {
      to = Math.min(afterLineEnd(from, end), end);
      mixed += tryUtf8(from, to) ?? windows1252(bytes.subarray(from, to));
    }
    yield mixed;
  }
}

/** Some versions of Node decode this as Latin-1, which differs in these 32 places. */
const WINDOWS_1252_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function windows1252(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => WINDOWS_1252_HIGH[byte - 0x80] ?? String.fromCharCode(byte)).join('');
}

async function splitChunks(chunks: Iterable<string>, signal: AbortSignal | undefined): Promise<Omit<Text, 'notes'>> {
  const pacer = new Pacer(signal);
  const lines: string[] = [];
  let isNulEnded: boolean | undefined;
  let rest = '';
  for (let chunk of chunks) {
    if (isNulEnded === undefined) {
      chunk = chunk.replace(/^\ufeff/, '');
      refuseBinaryText(chunk);
      // A crash can leave a run of NULs in an ordinary file; that is damage, not a record's end.
      isNulEnded = chunk.includes('\0') && !chunk.includes('\0\0');
    }
    const text = rest + chunk;
    // A CR at the very end may be half of a CRLF.
    const parts = text.split(isNulEnded ? '\0' : text.includes('\r') ? /\r\n|\r(?!$)|\n/ : '\n');
    rest = parts.pop() ?? '';
    for (const part of parts) lines.push(refuseIfLong(part, lines.length));
    refuseIfLong(rest, lines.length);
    if (pacer.isDue(1)) await pacer.rest();
  }
  lines.push(...(!isNulEnded && rest.endsWith('\r') ? [rest.slice(0, -1), ''] : [rest]));
  return { lines, isNulEnded: isNulEnded ?? false };
}

function refuseIfLong(line: string, index: number): string {
  if (line.length > MAX_LINE_LENGTH)
    throw new RefusedFile(t('Line {0} is longer than 1 MiB, so this is not a checksum file.', index + 1));
  return line;
}
