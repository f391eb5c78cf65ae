// Tries the changes that editors and Git make to text, such as other line endings. The sidecar has its own code for
// this; this file is for files that the sidecar cannot open.
import { eachLimited } from '../common/pace';
import { joinPieces } from '../common/pieces';
import { readAtMost, toFileError, type Disk } from './disk/disk';
import type { ByteEngine } from './engine';
import { hashBytes } from './hashing';
import type { CancelOptions } from './options';
import type { ExpectedFile, TextVariant } from './wire';

/** A larger file is not tried. */
export const MAX_TEXT_SIZE = 4 << 20;

const LF = 10;
const CR = 13;
const BOM = [0xef, 0xbb, 0xbf];

/** Implements `Engine.findTextVariants` by reading the files through `disk`. */
export async function findTextVariants(
  engine: ByteEngine,
  disk: Disk,
  files: readonly ExpectedFile[],
  algorithm: string,
  { signal }: CancelOptions = {},
): Promise<(TextVariant | null)[]> {
  const find = async ({ path, expected }: ExpectedFile): Promise<TextVariant | null> => {
    const bytes = await readAtMost(disk.read(path), MAX_TEXT_SIZE).catch(toFileError);
    if (!(bytes instanceof Uint8Array) || bytes.length > MAX_TEXT_SIZE || bytes.includes(0)) return null;
    const head = new TextDecoder().decode(bytes.subarray(0, 256));
    const objectId = /^version https:\/\/git-lfs.*\r?\noid sha256:([a-zA-Z\d]+)/.exec(head)?.[1];
    if (objectId !== undefined) return objectId === expected ? 'lfsPointer' : 'otherLfsPointer';
    for (const [variant, text] of variantsOf(bytes)) {
      const { digests } = await hashBytes(engine, text, [algorithm], { signal });
      if (digests[algorithm] === expected) return variant;
    }
    return null;
  };
  const variants = new Array<TextVariant | null>(files.length);
  await eachLimited(files.entries(), 4, async ([index, file]) => {
    variants[index] = await find(file);
  });
  return variants;
}

function* variantsOf(bytes: Uint8Array): Generator<[TextVariant, Uint8Array]> {
  const endings: [TextVariant, Uint8Array][] = [
    ['lf', withLineEndings(bytes, 'LF')],
    ['crlf', withLineEndings(bytes, 'CRLF')],
  ];
  const converted = endings.filter(([, text]) => text.length !== bytes.length);
  yield* converted;
  yield ['finalNewline', toggleFinalNewline(bytes)];
  yield ['bom', toggleBom(bytes)];
  for (const [, text] of converted) {
    yield ['lineEndingsAndFinalNewline', toggleFinalNewline(text)];
    yield ['lineEndingsAndBom', toggleBom(text)];
  }
}

export function withLineEndings(bytes: Uint8Array, endings: 'LF' | 'CRLF'): Uint8Array {
  const withLf = bytes.filter((byte, index) => byte !== CR || bytes[index + 1] !== LF);
  return endings === 'LF' ? withLf : withCrLf(withLf);
}

function withCrLf(bytes: Uint8Array): Uint8Array {
  const result = new Uint8Array(bytes.length * 2);
  let length = 0;
  for (const byte of bytes) {
    if (byte === LF) result[length++] = CR;
    result[length++] = byte;
  }
  return result.subarray(0, length);
}

function toggleFinalNewline(bytes: Uint8Array): Uint8Array {
  if (bytes.at(-1) === LF) return bytes.subarray(0, bytes.at(-2) === CR ? -2 : -1);
  return joinPieces([bytes, bytes.includes(CR) ? [CR, LF] : [LF]]);
}

function toggleBom(bytes: Uint8Array): Uint8Array {
  return BOM.every((byte, index) => bytes[index] === byte) ? bytes.subarray(BOM.length) : joinPieces([BOM, bytes]);
}
