// Parses ASCII armor and packets (RFC 9580, sections 6 and 4). The library sees only data that this code has accepted,
// one key or signature at a time.
import { t } from '@vscode/l10n';
import { joinPieces } from '../../../common/pieces';
import { damagedError, fromBase64, SignatureError } from '../../content';
import type { SchemeInput } from '../scheme';

export const TAGS = {
  signature: 2,
  secretKey: 5,
  key: 6,
  secretSubkey: 7,
  compressed: 8,
  user: 13,
  subkey: 14,
  picture: 17,
};
/** The packets that are ignored: markers, a keyring's own trust records, and padding. */
const IGNORED_TAGS = [10, 12, 21];
const MAX_PACKETS = 20_000;

export interface Packet {
  readonly tag: number;
  readonly body: Uint8Array;
}

export function isBinary({ bytes }: SchemeInput): boolean {
  const [first = 0, second] = bytes;
  // UTF-8 and UTF-16 byte order marks also have the top bit set, but they decode to tags that no OpenPGP file starts
  // with.
  return first >= 0x80 && second !== undefined && tagOf(first) > 0 && tagOf(first) <= 21;
}

/** Decodes every armored block that has one of these labels. The library would read only the first block. */
export function dearmour(text: string, labels: readonly string[]): Uint8Array[] {
  const blocks: Uint8Array[] = [];
  let open: { label: string; lines: string[] } | undefined;
  for (const line of text.split('\n').map((line) => line.trim())) {
    // END and BEGIN can be on one line, because `cat` joins a block without a final newline to the next block.
    const [, ended, label] = /^(?:-----END PGP ([A-Z ]+)-----)?(?:-----BEGIN PGP ([A-Z ]+)-----)?$/.exec(line) ?? [];
    if (open && (ended ?? label) !== undefined) {
      if (ended !== open.label) throw damagedError();
      // Skip the headers and the checksum line. The standard says not to rely on the checksum.
      blocks.push(fromBase64(open.lines.filter((line) => !line.includes(':') && !/^=.{4}$/.test(line)).join('')));
      open = undefined;
    }
    if (label !== undefined && labels.includes(label)) open = { label, lines: [] };
    else open?.lines.push(line);
  }
  if (open) throw damagedError();
  return blocks;
}

/**
 * Splits the blocks into packets. `allow` is called with each tag before the packet's length is read, and throws if the
 * tag is not allowed.
 */
export function parsePackets(blocks: readonly Uint8Array[], allow: (tag: number) => void): Packet[] {
  const packets: Packet[] = [];
  let count = 0;
  for (const bytes of blocks) {
    for (let at = 0; at < bytes.length;) {
      const header = bytes[at] ?? 0;
      const tag = tagOf(header);
      if (header < 0x80) throw damagedError();
      if (++count > MAX_PACKETS)
        throw new SignatureError(t('The file contains more than {0} OpenPGP packets.', MAX_PACKETS));
      if (tag === TAGS.compressed)
        throw new SignatureError(t('The file contains compressed data, so it is not a key or a detached signature.'));
      if (!IGNORED_TAGS.includes(tag)) allow(tag);
      const [start, length] = bodyRangeAt(bytes, at);
      at = start + length;
      if (at > bytes.length) throw damagedError();
      if (!IGNORED_TAGS.includes(tag)) packets.push({ tag, body: bytes.subarray(start, at) });
    }
  }
  return packets;
}

export function writePackets(packets: readonly Packet[]): Uint8Array {
  return joinPieces(packets.flatMap(({ tag, body }) => [[0xc0 | tag, 0xff, ...bigEndian(body.length)], body]));
}

export function bigEndian(number: number): number[] {
  return [24, 16, 8, 0].map((shift) => (number >>> shift) & 0xff);
}

export function tagOf(header: number): number {
  return header & 0x40 ? header & 0x3f : (header >> 2) & 0x0f;
}

function bodyRangeAt(bytes: Uint8Array, at: number): [start: number, length: number] {
  const [header = 0, first = 0, second = 0] = bytes.subarray(at, at + 3);
  const following = (from: number, width: number): [number, number] => [
    from + width,
    bytes.subarray(from, from + width).reduce((sum, byte) => sum * 256 + byte, 0),
  ];
  if (!(header & 0x40) && (header & 3) < 3) return following(at + 1, 1 << (header & 3));
  // Only data packets may have a partial or indeterminate length.
  if (!(header & 0x40) || (first >= 224 && first < 255)) throw damagedError();
  if (first === 255) return following(at + 2, 4);
  return first < 192 ? [at + 2, first] : [at + 3, ((first - 192) << 8) + second + 192];
}
