// Reads the content of an archive's members. Each read of a compressed tar unpacks it from the start, so one pass also
// prefetches the members that are likely to be read next.
import { isNamedAsChecksumFile, quickNameTest } from '../checksums/discovery/names';
import { addTo } from '../common/collections';
import { SerialQueue } from '../common/pace';
import { joinPieces } from '../common/pieces';
import type { MemberChunk, MemberRange } from '../engine/unpacking';
import { affectsSignatures } from '../signatures/beside';
import type { MemberTree } from './member-tree';

/**
 * The largest member that is cached whole. A larger one is streamed, and only its first bytes are cached, which is
 * enough to tell whether it is text.
 */
const MAX_CACHED_MEMBER_SIZE = 4 << 20;
const HEAD_LENGTH = 16 << 10;
const MAX_BYTES_PER_PASS = 32 << 20;
const MAX_MEMBERS_PER_PASS = 4096;
const MAX_CACHE_BYTES = 128 << 20;
/** An archive whose files total at most this many bytes is fetched whole in one pass. */
const SMALL_ARCHIVE_SIZE = 2 << 20;

/** A member that has content. All hard links to that member share the content. */
export interface MemberContent {
  readonly index: number;
  readonly size: number;
}

export class MemberReader {
  /** The cache: each member's content, or its first bytes, by the member's index. */
  private readonly cache = new Map<number, Uint8Array>();
  private cachedBytes = 0;
  private expected: Map<number, MemberContent> | undefined;
  private readonly passes = new SerialQueue();

  constructor(
    private readonly tree: MemberTree,
    private readonly readRanges: (ranges: readonly MemberRange[]) => AsyncIterable<MemberChunk>,
  ) {}

  contentAt(path: string): MemberContent | undefined {
    const { index, member } = this.tree.find(path, true) ?? {};
    if (index === undefined || member?.kind !== 'file' || member.error) return undefined;
    return { index: member.contentIn ?? index, size: member.size };
  }

  expect(paths: readonly string[]): void {
    const expected = (this.expected ??= this.likelyReads());
    for (const content of paths.map((path) => this.contentAt(path))) if (content) expected.set(content.index, content);
  }

  async *read(content: MemberContent, start: number): AsyncGenerator<Uint8Array> {
    let position = start;
    for (const wanted of [Math.min(content.size, HEAD_LENGTH), content.size]) {
      if (position >= wanted || wanted > MAX_CACHED_MEMBER_SIZE) continue;
      const bytes = await this.readAtLeast(content, wanted);
      yield bytes.subarray(position);
      position = bytes.length;
    }
    if (position >= content.size) return;
    for await (const { bytes } of this.readRanges([{ index: content.index, start: position }])) yield bytes;
  }

  /**
   * Returns at least the first `length` bytes of a member. Passes run one at a time, because each may fetch what the
   * next one needs.
   */
  private readAtLeast(content: MemberContent, length: number): Promise<Uint8Array> {
    return this.passes.run(async () => {
      const known = this.cache.get(content.index);
      return known && known.length >= length ? known : this.fetch(content);
    });
  }

  private async fetch(needed: MemberContent): Promise<Uint8Array> {
    const expected = (this.expected ??= this.likelyReads());
    expected.delete(needed.index);
    const others = [...expected.values()].slice(0, MAX_MEMBERS_PER_PASS).sort((a, b) => a.size - b.size);
    let room = MAX_BYTES_PER_PASS;
    const ranges = [needed, ...others].flatMap(({ index, size }): MemberRange[] => {
      const isWhole = size <= Math.min(room, MAX_CACHED_MEMBER_SIZE);
      if (isWhole) room -= size;
      if (isWhole || size > MAX_CACHED_MEMBER_SIZE) expected.delete(index);
      if (isWhole) return [{ index, start: 0 }];
      return this.cache.has(index) && index !== needed.index ? [] : [{ index, start: 0, length: HEAD_LENGTH }];
    });
    const pieces = new Map<number, Uint8Array[]>();
    for await (const { index, bytes } of this.readRanges(ranges)) addTo(pieces, index, bytes);
    for (const [index, own] of pieces) this.addToCache(index, joinPieces(own));
    return joinPieces(pieces.get(needed.index) ?? []);
  }

  private addToCache(index: number, bytes: Uint8Array): void {
    this.cachedBytes += bytes.length - (this.cache.get(index)?.length ?? 0);
    this.cache.delete(index);
    this.cache.set(index, bytes);
    // A search for checksum files reads only the start of a binary file, so the rest need not be prefetched.
    if (bytes.subarray(0, HEAD_LENGTH).includes(0)) this.expected?.delete(index);
    for (const [oldest, { length }] of this.cache) {
      if (this.cachedBytes <= MAX_CACHE_BYTES) break;
      this.cache.delete(oldest);
      this.cachedBytes -= length;
    }
  }

  /**
   * Returns the members to prefetch: checksum files, signatures, keys, and a bag's `bag-info.txt` and `fetch.txt`. In a
   * small archive, that is every file.
   */
  private likelyReads(): Map<number, MemberContent> {
    const { rules } = this.tree;
    const files = [...this.tree.all()].filter(({ kind }) => kind === 'file');
    const isSmall = files.reduce((sum, { member }) => sum + (member?.size ?? 0), 0) <= SMALL_ARCHIVE_SIZE;
    const mayBeNamed = quickNameTest();
    const isLikely = (path: string): boolean => {
      const name = rules.basename(path);
      return (
        (mayBeNamed(name) && isNamedAsChecksumFile(rules, path)) ||
        affectsSignatures(name) ||
        /^(?:bag-info|fetch)\.txt$/.test(name)
      );
    };
    const contents = files.flatMap(({ path }) => (isSmall || isLikely(path) ? (this.contentAt(path) ?? []) : []));
    return new Map(contents.map((content) => [content.index, content]));
  }
}
