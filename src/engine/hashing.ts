import { itemAt } from '../common/collections';
import type { ByteEngine, Engine, Hashed } from './engine';
import type { CancelOptions, HashOptions, EngineStreamOptions } from './options';
import { describeError, type HashedFile } from './results';

export interface ChunkOptions extends EngineStreamOptions, CancelOptions {
  readonly onProgress?: ((bytesDone: number) => void) | undefined;
}

/** The most bytes that are sent to an engine in one message. */
export const PIECE_LENGTH = 1 << 20;

export function* piecesOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length; start += PIECE_LENGTH) yield bytes.subarray(start, start + PIECE_LENGTH);
}

export async function hashChunks(
  engine: ByteEngine,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  algorithms: readonly string[],
  options: ChunkOptions = {},
): Promise<Hashed> {
  options.signal?.throwIfAborted();
  const stream = await engine.openStream(algorithms, options);
  try {
    let bytesDone = 0;
    for await (const chunk of chunks) {
      await stream.write(chunk);
      options.signal?.throwIfAborted();
      options.onProgress?.((bytesDone += chunk.length));
    }
  } catch (error) {
    await stream.finish().catch(() => undefined);
    throw error;
  }
  return stream.finish();
}

export function hashBytes(
  engine: ByteEngine,
  bytes: Uint8Array,
  algorithms: readonly string[],
  options: ChunkOptions = {},
): Promise<Hashed> {
  return hashChunks(engine, piecesOf(bytes), algorithms, { ...options, length: bytes.length });
}

/** Rejects if the file cannot be hashed. */
export async function hashOneFile(
  engine: Engine,
  path: string,
  algorithms: readonly string[],
  options?: HashOptions,
): Promise<HashedFile> {
  const result = itemAt(await engine.hashFiles([path], algorithms, options), 0);
  if (result.error) throw new Error(describeError(result.error));
  return result;
}
