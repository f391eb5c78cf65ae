// Archives for tests: made by the real tools, or put together here where a tool would refuse to.
import { execaSync } from 'execa';
import { crc32, deflateRawSync } from 'node:zlib';
import { cli } from './command-line';
import type { Files } from './files';
import { HANG_LIMIT, needs, tool } from './programs';

export const COMPRESSORS = { gz: 'gzip', xz: 'xz', bz2: 'bzip2', zst: 'zstd' };

export function needsArchiveTools(test: Mocha.Context) {
  needs(test, 'tar', 'bsdtar', 'zip', 'unzip', '7z', 'python3', 'sha256sum', ...Object.values(COMPRESSORS));
}

export const shell = (folder: string, command: string) => tool(folder, 'sh', '-ec', command);

export function compressed(program: string, content: string | Uint8Array, ...flags: string[]) {
  const options = { input: content, encoding: 'buffer', stripFinalNewline: false, ...HANG_LIMIT } as const;
  return Buffer.from(execaSync(program, ['-c', ...flags], options).stdout);
}

/** By name, from lines as sha256sum prints them. */
export function hashesIn(output: string) {
  return Object.fromEntries(Array.from(output.matchAll(/^(\w+) {2}(.*)$/gm), ([, hash, name]) => [name, hash]));
}

export async function unpackedHashes(folder: string, archive: string) {
  return hashesIn((await cli(folder, ['hash', '--unpack', archive])).stdout);
}

export interface ZipMember {
  name: string | Buffer;
  content?: string | Uint8Array;
  /** What the local header says, where that is not what the directory does. */
  local?: { name?: string; crc?: number; method?: number };
  crc?: number;
  method?: number;
  flags?: number;
  /** The directory points to the local header of the member with this index, and this one has none. */
  sharesWith?: number;
  isHidden?: boolean;
  /** For the directory's Unicode field. */
  unicodeName?: string;
  attributes?: number;
  /** Bytes that follow its data. */
  after?: Buffer;
}

/** A zip as MS-DOS would write it. */
export function zipOf(members: ZipMember[] | Files) {
  const all = Array.isArray(members) ? members : Object.entries(members).map(([name, content]) => ({ name, content }));
  const bodies: Buffer[] = [];
  const records: Buffer[] = [];
  const offsets: number[] = [];
  for (const member of all as ZipMember[]) {
    const { content = '', method = 8, flags = 0, crc = crc32(content), local, sharesWith } = member;
    const data = method === 8 ? deflateRawSync(content) : Buffer.from(content);
    const extra = member.unicodeName === undefined ? Buffer.alloc(0) : unicodeField(member.name, member.unicodeName);
    const common = (own: { name: string | Buffer; crc: number; method: number }, extraLength = 0) =>
      fields(
        [2, 20],
        [2, flags],
        [2, own.method],
        [2, 0],
        [2, 33],
        [4, own.crc],
        [4, data.length],
        [4, Buffer.byteLength(content)],
        [2, Buffer.byteLength(own.name)],
        [2, extraLength],
      );
    const central = { name: member.name, crc, method };
    const inHeader = { ...central, ...local };
    offsets.push(sharesWith === undefined ? Buffer.concat(bodies).length : offsets[sharesWith]);
    if (sharesWith === undefined)
      bodies.push(
        fields([4, 0x04034b50]),
        common(inHeader),
        Buffer.from(inHeader.name),
        data,
        member.after ?? Buffer.alloc(0),
      );
    const rest = fields([2, 0], [2, 0], [2, 0], [4, member.attributes ?? 0], [4, offsets.at(-1)]);
    if (!member.isHidden)
      records.push(
        Buffer.concat([
          fields([4, 0x02014b50], [2, 20]),
          common(central, extra.length),
          rest,
          Buffer.from(member.name),
          extra,
        ]),
      );
  }
  const body = Buffer.concat(bodies);
  const directory = Buffer.concat(records);
  const end = fields(
    [4, 0x06054b50],
    [4, 0],
    [2, records.length],
    [2, records.length],
    [4, directory.length],
    [4, body.length],
    [2, 0],
  );
  return Buffer.concat([body, directory, end]);
}

/** Each member is a name and its content or, for other types than files, a name, a link's target and a type flag. `editHeader` runs before each checksum is set. */
export function tarOf(
  members: [name: string, content: string, type?: string][],
  editHeader = (header: Buffer): unknown => header,
) {
  const blocks = members.flatMap(([name, text, type = '0']) => {
    const content = Buffer.from('12'.includes(type) ? '' : text);
    const header = Buffer.alloc(512);
    header.write(name);
    header.write(
      `0000644\0${'0000000\0'.repeat(2)}${content.length.toString(8).padStart(11, '0')}\0${'0'.repeat(11)}\0        ${type}`,
      100,
    );
    if ('12'.includes(type)) header.write(text, 157);
    header.write('ustar\x0000', 257);
    editHeader(header);
    header.write(
      `${header
        .reduce((sum, byte) => sum + byte, 0)
        .toString(8)
        .padStart(6, '0')}\0`,
      148,
    );
    return [header, content, Buffer.alloc(-content.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

function unicodeField(stored: string | Buffer, name: string) {
  return Buffer.concat([
    fields([2, 0x7075], [2, 5 + Buffer.byteLength(name)], [1, 1], [4, crc32(stored)]),
    Buffer.from(name),
  ]);
}

/** Little-endian numbers, each after its width in bytes. */
function fields(...numbers: [width: number, value: number][]) {
  return Buffer.concat(
    numbers.map(([width, value]) => {
      const bytes = Buffer.alloc(width);
      bytes.writeUIntLE(value, 0, width);
      return bytes;
    }),
  );
}
