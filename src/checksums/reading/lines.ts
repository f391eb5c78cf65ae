import { firstAtLeast, itemAt } from '../../common/collections';
import type { Pacer } from '../../common/pace';
import { joinPieces, lengthOf } from '../../common/pieces';

/**
 * The block size. It is small enough for the garbage collector's young generation, where discarding a block costs
 * nothing.
 */
const BLOCK_BYTES = 48 << 10;
const BLOCK_LINES = 256;
/** A checksum file of up to this many bytes stays decoded in memory. For a larger one, only the last few blocks do. */
const MAX_FULLY_DECODED_BYTES = 24 << 20;
const MAX_DECODED_BLOCKS = 16;
const LF = 10;
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/**
 * Consecutive lines. Line n runs from `starts[n]` to just before `starts[n + 1]`, where there is an LF or the end of
 * the text.
 */
export interface LineBlockView {
  readonly text: string;
  readonly starts: Uint32Array;
}

interface Block {
  readonly first: number;
  readonly starts: Uint32Array;
  /** `undefined` if the block's text is always kept in memory. */
  readonly bytes?: Uint8Array;
  text: string | undefined;
}

/** Facts from a quick scan of the whole text. `false` may also mean that there was no scan. */
interface Traits {
  readonly isAscii: boolean;
  /** Whether the text has none of the markers that signing tools put around a checksum file. */
  readonly lacksArmour: boolean;
}

/**
 * The lines of a checksum file. In a large file they stay as bytes until they are requested, and access is fastest in
 * order.
 */
export class Lines {
  readonly length: number;
  private block: Block;
  private readonly decoded: Block[] = [];

  private constructor(
    private readonly blocks: readonly Block[],
    readonly traits: Traits,
  ) {
    this.block = itemAt(blocks, blocks.length - 1);
    this.length = this.block.first + this.block.starts.length - 1;
  }

  static of(lines: readonly string[]): Lines {
    const blocks = Array.from({ length: Math.ceil(lines.length / BLOCK_LINES) || 1 }, (_, index) => {
      const own = lines.slice(index * BLOCK_LINES, (index + 1) * BLOCK_LINES);
      const starts = new Uint32Array(own.length + 1);
      own.forEach((line, at) => (starts[at + 1] = (starts[at] ?? 0) + line.length + 1));
      return { first: index * BLOCK_LINES, starts, text: own.join('\n') };
    });
    return new Lines(blocks, { isAscii: false, lacksArmour: false });
  }

  /**
   * Splits UTF-8 without a byte order mark into lines. Returns `undefined` unless it is valid UTF-8 with LF or CRLF
   * line endings and lines of normal length.
   */
  static async ofUtf8(pieces: readonly Uint8Array[], pacer: Pacer): Promise<Lines | undefined> {
    const blocks: Block[] = [];
    const isKept = lengthOf(pieces) < MAX_FULLY_DECODED_BYTES;
    let first = 0;
    let isAscii = true;
    let lacksArmour = true;
    for (const bytes of cutAtLineEnds(pieces)) {
      const text = bytes && textOf(bytes);
      if (!bytes || text === undefined || text.includes('\0') || text.includes('\r')) return undefined;
      const starts = startsOf(text);
      blocks.push({ first, starts, ...(isKept ? { text } : { bytes, text: undefined }) });
      first += starts.length - 1;
      isAscii &&= text.length === bytes.length || !/[^\0-\x7f]/.test(text);
      lacksArmour &&= !text.includes('-----') && !text.includes('d comment: ');
      if (pacer.isDue(4)) await pacer.pause();
    }
    return pieces.at(-1)?.at(-1) === 13 ? undefined : new Lines(blocks, { isAscii, lacksArmour });
  }

  /** Returns a line's text, or `undefined` if the line number is out of range. */
  at(line: number): string | undefined {
    if (!(line >= 0 && line < this.length)) return undefined;
    const text = this.loadBlockAt(line);
    const { first, starts } = this.block;
    return text.slice(starts[line - first], (starts[line - first + 1] ?? 0) - 1);
  }

  /** Returns the lines from `from` up to `to`, or as many of them as are in one block, which is at least one. */
  view(from: number, to: number): LineBlockView {
    const text = this.loadBlockAt(from);
    const { first, starts } = this.block;
    return { text, starts: starts.subarray(from - first, to - first + 1) };
  }

  slice(from = 0, to = this.length): string[] {
    return Array.from({ length: Math.min(to, this.length) - from }, (_, index) => this.at(from + index) ?? '');
  }

  some(test: (text: string, line: number) => boolean): boolean {
    for (let line = 0; line < this.length; line++) if (test(this.at(line) ?? '', line)) return true;
    return false;
  }

  private loadBlockAt(line: number): string {
    if (line < this.block.first || line >= this.block.first + this.block.starts.length - 1)
      this.block = itemAt(this.blocks, firstAtLeast(this.blocks, line + 1, ({ first }) => first) - 1);
    if (this.block.text !== undefined) return this.block.text;
    const oldest = this.decoded.push(this.block) > MAX_DECODED_BLOCKS ? this.decoded.shift() : undefined;
    if (oldest) oldest.text = undefined;
    return (this.block.text = textOf(this.block.bytes) ?? '');
  }
}

/** Decodes UTF-8 and converts CRLF to LF. Returns `undefined` if the bytes are not UTF-8. */
function textOf(bytes: Uint8Array | undefined): string | undefined {
  try {
    const text = decoder.decode(bytes);
    return text.includes('\r') ? text.replace(/\r(\n|$)/g, '$1') : text;
  } catch {
    return undefined;
  }
}

function startsOf(text: string): Uint32Array {
  const starts = [0];
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) starts.push(end + 1);
  starts.push(text.length + 1);
  return new Uint32Array(starts);
}

/**
 * Yields blocks of whole lines. They are views of the pieces, except for a line that spans two pieces. Yields
 * `undefined` for a line that is too long.
 */
function* cutAtLineEnds(pieces: readonly Uint8Array[]): Generator<Uint8Array | undefined> {
  let rest: Uint8Array = new Uint8Array();
  for (const piece of pieces) {
    let start = 0;
    while (start < piece.length) {
      const window = piece.subarray(start, start + BLOCK_BYTES);
      const end = rest.length > 0 ? window.indexOf(LF) : window.lastIndexOf(LF);
      const part = end < 0 ? window : window.subarray(0, end);
      const own = rest.length > 0 ? joinPieces([rest, part]) : part;
      if (own.length > BLOCK_BYTES) yield undefined;
      if (end >= 0) yield own;
      [rest, start] = end < 0 ? [own, start + window.length] : [new Uint8Array(), start + end + 1];
    }
  }
  yield rest;
}
