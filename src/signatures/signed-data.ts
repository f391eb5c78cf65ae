// The data that a signature covers. Every scheme needs only its digest, so the engine hashes it and a file is never
// loaded into memory whole.
import { t } from '@vscode/l10n';
import { itemAt, memoized } from '../common/collections';
import { readBytes } from '../digests/bytes';
import { contentNameOf } from '../engine/compressed-names';
import { DiskError, diskError, type Disk } from '../engine/disk/disk';
import type { Backend, ByteEngine, Hashed } from '../engine/engine';
import { hashChunks, hashOneFile, piecesOf } from '../engine/hashing';
import type { CancelOptions } from '../engine/options';
import { fromBinaryString, SignatureError, toBinaryString } from './content';

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export interface Framing {
  readonly before?: Uint8Array | undefined;
  readonly after?: Uint8Array | undefined;
  /** Whether each LF is hashed as CRLF. */
  readonly isText?: boolean | undefined;
}

export interface SignedData {
  /** The file's own name, if it has one. */
  readonly name: string | undefined;
  /** Whether the file is verified by its signature alone, and is not parsed as a checksum file. */
  readonly isDownload?: boolean;
  readonly digest: (algorithm: string, framing?: Framing) => Promise<Uint8Array>;
}

export interface SignedDigestCache {
  get(request: string): Uint8Array | undefined;
  set(request: string, digest: Uint8Array): unknown;
}

export interface SignedDataOptions extends CancelOptions {
  readonly onProgress?: ((fraction: number) => void) | undefined;
  /** Caches a file's digests between checks, so that confirming a key does not read a disk image again. */
  readonly digests?: SignedDigestCache | undefined;
  /** Called before a file is read. It throws to prevent the read. */
  readonly admit?: (() => void) | undefined;
}

export function signedDataOfBytes(
  engine: ByteEngine,
  name: string | undefined,
  pieces: readonly Uint8Array[],
  { signal }: CancelOptions,
): SignedData {
  const chunks = pieces.flatMap((piece) => [...piecesOf(piece)]);
  return {
    name,
    digest: withDigestCache(async (algorithm, framing = {}) =>
      digestIn(await hashChunks(engine, framed(chunks, framing), [algorithm], { signal }), algorithm),
    ),
  };
}

export function signedDataOfFile(
  { engine, disk }: Backend,
  path: string,
  reading: SignedDataOptions,
): Promise<SignedData> {
  const { signal } = reading;
  return signedDataOnDisk(disk, path, reading, 'file', (algorithm, framing, report) =>
    framing
      ? hashChunks(engine, framed(disk.read(path), framing), [algorithm], { signal, onProgress: report })
      : hashOneFile(engine, path, [algorithm], { signal, onProgress: (_, done) => report(done) }),
  );
}

/** Returns a subject for the unpacked content of a compressed file. */
export function signedDataOfContent(
  { engine, disk }: Backend,
  path: string,
  reading: SignedDataOptions,
): Promise<SignedData> {
  return signedDataOnDisk(disk, path, reading, 'content', async (algorithm, { before, after, isText } = {}, report) => {
    if (isText) throw new SignatureError(t('This is a text-mode signature. Unpack the file to check it.'));
    const onProgress = (_: number, bytesDone: number): void => report(bytesDone);
    const options = { signal: reading.signal, onProgress, before, after };
    const result = itemAt(await engine.hashContents([path], [algorithm], options), 0);
    if (result.error) throw diskError(result.error.code, result.error.message);
    return result;
  });
}

async function signedDataOnDisk(
  disk: Disk,
  path: string,
  reading: SignedDataOptions,
  kind: 'file' | 'content',
  hash: (algorithm: string, framing: Framing | undefined, report: (bytesDone: number) => void) => Promise<Hashed>,
): Promise<SignedData> {
  const { size, stamp, isSettled } = await disk.stat(path);
  const report = (bytesDone: number): void => reading.onProgress?.(Math.min(bytesDone / size, 1));
  const name = disk.path.basename(path);
  return {
    name: kind === 'content' ? contentNameOf(name) : name,
    isDownload: true,
    digest: withDigestCache(async (algorithm, framing) => {
      const request = [path, stamp, kind, algorithm, framing?.before, framing?.after, framing?.isText].join(' ');
      const known = reading.digests?.get(request);
      if (known) return known;
      reading.admit?.();
      const hashed = await hash(algorithm, framing, report);
      if ((await disk.stat(path)).stamp !== stamp)
        throw new DiskError('changed', 'The file changed while it was being read.');
      if (isSettled) reading.digests?.set(request, digestIn(hashed, algorithm));
      return digestIn(hashed, algorithm);
    }),
  };
}

/** Caches the digests that have no framing, because an attestation compares the same hash with each of its subjects. */
function withDigestCache(digest: SignedData['digest']): SignedData['digest'] {
  const plain = memoized((algorithm: string) => digest(algorithm));
  return (algorithm, framing) => (framing ? digest(algorithm, framing) : plain(algorithm));
}

function digestIn({ digests }: Hashed, algorithm: string): Uint8Array {
  const digest = digests[algorithm];
  if (digest === undefined) throw new Error('The engine gave no digest.');
  return readBytes(digest, 'hex');
}

async function* framed(chunks: Chunks, { before, after, isText }: Framing): AsyncGenerator<Uint8Array> {
  if (before) yield before;
  let last = '';
  for await (const chunk of chunks) {
    if (!isText) {
      yield chunk;
      continue;
    }
    // Reject binary data. Tools disagree on what a line ending is in such data, and none of them covers every byte.
    if (chunk.includes(0))
      throw new SignatureError(
        t(
          'Hashwright cannot check this signature, because it was made for text and the file is not text. Use the GnuPG program instead (gpg --verify).',
        ),
      );
    const text = last + toBinaryString(chunk);
    // A CR at the very end may be half of a CRLF.
    last = text.endsWith('\r') ? '\r' : '';
    yield* piecesOf(fromBinaryString(text.slice(0, text.length - last.length).replace(/\r?\n/g, '\r\n')));
  }
  if (last) yield fromBinaryString(last);
  if (after) yield after;
}
