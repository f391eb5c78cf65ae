import { t } from '@vscode/l10n';
import { unique } from '../common/collections';
import { joinPieces, lengthOf, peek } from '../common/pieces';
import { piecesUpTo, readAtMost, type Disk } from '../engine/disk/disk';
import { isNamedAsCompressedChecksumFile } from './discovery/compressed';
import { formatsMatchingHead, formatsFor } from './embedded';
import type { EmbeddedContext } from './embedded/format';
import { maxSizeOf, readEmbedded } from './embedded/read';
import type { Decoded } from './embedded/text';
import type { ListLocation } from './finding/path-restrictions';
import { FolderListings } from './finding/folders';
import { neighboursOf } from './finding/neighbours';
import { encodingNamed, mayBeInCodePage, readInCodePage, retryInCodePages } from './reading/code-pages';
import {
  BinaryFileError,
  decodePlainUtf8,
  decodeUnicode,
  encodingOf,
  MAX_FILE_BYTES,
  UnreadableFileError,
  refuseIfBinary,
  refuseIfTooLarge,
  splitLines,
  UTF8,
} from './reading/decode';
import { EntryTable } from './reading/entry-table';
import { Lines } from './reading/lines';
import type { ChecksumList, ReadFailure } from './reading/list';
import { readList, type ReadOptions } from './reading/read';
import { refusalOfName } from './reading/refusals';
import { ignoreRedundantUnsupportedHashes } from './reading/unsupported';

/** The number of bytes that are used to detect a file's format. */
const HEAD_LENGTH = 4096;

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/**
 * The options for loading a checksum file. They include its location, because parsing depends on which files are next
 * to it.
 */
export interface LoadOptions extends ListLocation, Pick<EmbeddedContext, 'algorithm' | 'observe' | 'isStrict'> {
  /**
   * Set if the file was not given as a checksum file. It then has entries only if it is in a format with embedded
   * digests.
   */
  readonly isEmbeddedOnly?: boolean | undefined;
}

export async function* chunksOfList(disk: Disk, path: string): AsyncGenerator<Uint8Array> {
  refuseIfTooLarge((await disk.stat(path)).size);
  yield* disk.read(path);
}

export function loadChecksumBytes(disk: Disk, chunks: Chunks, options: LoadOptions): Promise<ChecksumList> {
  return readOrRefuse(disk, options, (reading) => readBytes(disk, chunks, { ...options, ...reading }));
}

/** Loads a checksum file from the text in an editor. `encoding` is the editor's name for its encoding. */
export function loadChecksumText(
  disk: Disk,
  text: string,
  options: LoadOptions,
  encoding = 'utf8',
): Promise<ChecksumList> {
  return readOrRefuse(disk, options, async (reading) => {
    const decoded = { text, encoding: await encodingNamed(encoding) };
    const head = text.slice(0, HEAD_LENGTH);
    const embedded = await readIfEmbedded(disk, { ...options, ...reading }, head, () => Promise.resolve(decoded));
    if (embedded) return embedded;
    const plain = text.isWellFormed()
      ? await decodePlainUtf8([new TextEncoder().encode(text)], options.signal)
      : undefined;
    const lines = plain ?? (await splitLines(text, decoded.encoding, options.signal));
    return readList({ ...lines, encoding: decoded.encoding }, reading);
  });
}

export function emptyList(): ChecksumList {
  const nothing = {
    lines: Lines.of([]),
    entries: new EntryTable(),
    problems: [],
    notes: [],
    isSigned: false,
    isNulEnded: false,
  };
  return { ...nothing, format: undefined, encoding: UTF8 };
}

/** Returns the result for a file that could not be read as a checksum file at all. */
export function listWithProblem(message: string, failure: ReadFailure = 'unreadable'): ChecksumList {
  return { ...emptyList(), problems: [{ message }], failure };
}

async function readBytes(disk: Disk, given: Chunks, options: LoadOptions & ReadOptions): Promise<ChecksumList> {
  const { head, chunks } = await peek(given, HEAD_LENGTH);
  let pieces: Uint8Array[] | undefined;
  const content = async (limit: number): Promise<Uint8Array> => joinPieces((pieces = await piecesUpTo(chunks, limit)));
  try {
    const start = new TextDecoder(encodingOf(head)).decode(head.subarray(0, HEAD_LENGTH));
    return (await readIfEmbedded(disk, options, start, content)) ?? (await readChunks(pieces ?? chunks, options));
  } finally {
    await chunks.close();
  }
}

/**
 * Reads a file with embedded digests. `content` is called only if the file's name or `head` matches a format that has
 * its own reader.
 */
async function readIfEmbedded(
  disk: Disk,
  options: LoadOptions & ReadOptions,
  head: string,
  content: (limit: number) => Promise<Uint8Array | Decoded>,
): Promise<ChecksumList | undefined> {
  const { path, folder, signal, isLiteral, isEmbeddedOnly } = options;
  const byName = path === undefined ? [] : formatsFor(disk.path, path);
  const formats = isLiteral ? [] : unique([...byName, ...formatsMatchingHead(head)]);
  const loadList: EmbeddedContext['loadList'] = async (path) => {
    const pieces = await piecesUpTo(chunksOfList(disk, path), MAX_FILE_BYTES);
    return { list: await loadChecksumBytes(disk, pieces, { path, folder, signal }), pieces };
  };
  const list =
    formats.length > 0
      ? await readEmbedded(formats, await content(Math.max(...formats.map(maxSizeOf))), { ...options, disk, loadList })
      : undefined;
  return list ?? (isEmbeddedOnly ? emptyList() : undefined);
}

/**
 * Reads the column labels for a table of hashes. Some projects publish `checksums` with a column for each RHash
 * algorithm, and name the algorithms in a second file.
 */
async function columnLabelsOf(disk: Disk, path: string): Promise<string[]> {
  const bytes = await readAtMost(disk.read(`${path}_hashes_order`), HEAD_LENGTH).catch(() => new Uint8Array());
  return new TextDecoder().decode(bytes).split(/\s+/).filter(Boolean);
}

async function readChunks(chunks: Chunks, reading: ReadOptions): Promise<ChecksumList> {
  const screened = async function* (): AsyncGenerator<Uint8Array> {
    let isFirst = true;
    for await (const chunk of chunks) {
      if (isFirst && chunk.length >= 4096) refuseIfBinary(chunk);
      isFirst = false;
      yield chunk;
    }
  };
  const pieces = await piecesUpTo(screened(), MAX_FILE_BYTES);
  const text =
    (await decodePlainUtf8(pieces, reading.signal)) ?? (await decodeUnicode(joinPieces(pieces), reading.signal));
  if (!text) return readInCodePage(joinPieces(pieces), reading);
  const list = await readList(text, reading);
  return mayBeInCodePage(lengthOf(pieces), text) ? retryInCodePages(joinPieces(pieces), list, reading) : list;
}

async function readOrRefuse(
  disk: Disk,
  options: LoadOptions,
  read: (reading: ReadOptions) => Promise<ChecksumList>,
): Promise<ChecksumList> {
  const { path = '', algorithm, isStrict, signal } = options;
  const fileName = disk.path.basename(path);
  const refusal = refusalOfName(fileName);
  if (refusal !== undefined) return listWithProblem(refusal);
  try {
    const siblings = neighboursOf(new FolderListings(disk, options), options);
    const readColumnLabels = options.path === undefined ? undefined : () => columnLabelsOf(disk, path);
    return ignoreRedundantUnsupportedHashes(
      await read({ fileName, siblings, algorithm, isStrict, readColumnLabels, signal }),
    );
  } catch (error) {
    if (!(error instanceof UnreadableFileError)) throw error;
    if (!(error instanceof BinaryFileError)) return listWithProblem(error.message);
    if (!isNamedAsCompressedChecksumFile(disk.path, path)) return listWithProblem(error.message, 'binary');
    return listWithProblem(
      t('This checksum file is compressed. Replace it with the unpacked file, and check that.'),
      'compressed',
    );
  }
}
