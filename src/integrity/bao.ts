import { mayBeOneFile } from '../engine/disk/same-file';
import { describeError, type Backend, type ByteRange, type Cancellable, type Engine } from '../engine/engine';
import { piecesOf } from '../engine/hashing';
import { requireFile } from './tree-files';

const EVERYTHING: ByteRange = { start: 0 };

/** Writes the standard outboard, and returns the root. */
export async function writeOutboard(
  { engine, disk }: Backend,
  file: string,
  output: string,
  options?: Cancellable,
): Promise<string> {
  await requireFile(disk, file);
  return (await (await engine.trees()).create({ file, output, layout: 'standard' }, options)).root;
}

/** Writes the combined encoding, and returns the root. */
export async function encode(backend: Backend, file: string, output: string, options?: Cancellable): Promise<string> {
  const { disk } = backend;
  const outboard = disk.path.join(disk.path.dirname(output), `.hashwright-${crypto.randomUUID()}.tmp`);
  try {
    const before = await requireFile(disk, file).then(() => disk.stat(file));
    const isInPlace = await mayBeOneFile(disk, file, output);
    const root = await writeOutboard(backend, file, outboard, options);
    await writeSlice(backend, { input: file, outboard, output }, options);
    if (!isInPlace && (await disk.stat(file)).stamp !== before.stamp) {
      await disk.remove(output);
      throw new Error(describeError({ code: 'changed', message: '' }));
    }
    return root;
  } finally {
    await disk.remove(outboard);
  }
}

export interface SliceRequest {
  /** The content if there is an outboard, a combined encoding if not. */
  readonly input: string;
  readonly outboard?: string | undefined;
  readonly output: string;
  readonly range?: ByteRange | undefined;
}

export async function writeSlice(
  { engine, disk }: Backend,
  { input, outboard, output, range = EVERYTHING }: SliceRequest,
  options?: Cancellable,
): Promise<void> {
  for (const path of [input, outboard ?? input]) await requireFile(disk, path);
  await (await engine.trees()).slice({ input, output, range, ...(outboard !== undefined && { outboard }) }, options);
}

/** Yields verified content only, and throws at the first fault. For a slice, give the range that it was cut for. */
export async function* decode(
  engine: Engine,
  encoding: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  root: string,
  range = EVERYTHING,
): AsyncGenerator<Uint8Array> {
  const decoder = await (await engine.trees()).openDecoder({ root, range });
  let isRead = false;
  try {
    for await (const chunk of encoding) for (const piece of piecesOf(chunk)) yield await decoder.write(piece);
    isRead = true;
  } finally {
    if (!isRead) await decoder.finish().catch(() => undefined);
  }
  await decoder.finish();
}
