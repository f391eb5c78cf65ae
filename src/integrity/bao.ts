import { t } from '@vscode/l10n';
import { UsageError } from '../common/errors';
import { mayBeOneFile } from '../engine/disk/same-file';
import { modifiedAt } from '../engine/disk/stamp';
import type { Backend, ByteRange, Engine } from '../engine/engine';
import { piecesOf } from '../engine/hashing';
import type { CancelOptions } from '../engine/options';
import { describeError } from '../engine/results';
import { requireFile } from './tree-files';

const EVERYTHING: ByteRange = { start: 0 };

/** Writes a standard Bao outboard file, and returns the root hash. */
export async function writeOutboard(
  { engine, disk }: Backend,
  file: string,
  output: string,
  options?: CancelOptions,
): Promise<string> {
  await requireFile(disk, file);
  if (await mayBeOneFile(disk, file, output))
    throw new UsageError(t('The output file must be different from the input file.'));
  return (await (await engine.trees()).create({ file, output, layout: 'standard' }, options)).root;
}

/** Writes the combined Bao encoding, and returns the root hash. */
export async function encode(backend: Backend, file: string, output: string, options?: CancelOptions): Promise<string> {
  const { disk } = backend;
  const newDraft = (): string => disk.path.join(disk.path.dirname(output), `.hashwright-${crypto.randomUUID()}.tmp`);
  const outboard = newDraft();
  const draft = newDraft();
  try {
    const before = await requireFile(disk, file).then(() => disk.stat(file));
    const root = await writeOutboard(backend, file, outboard, options);
    // Stat the file again. If it was a cloud placeholder, the first read downloaded it, which updates its change time.
    const between = await disk.stat(file);
    await writeSlice(backend, { input: file, outboard, output: draft }, options);
    if (modifiedAt(before.stamp) !== modifiedAt(between.stamp) || (await disk.stat(file)).stamp !== between.stamp)
      throw new Error(describeError({ code: 'changed', message: '' }));
    await disk.rename(draft, output);
    return root;
  } finally {
    await Promise.all([outboard, draft].map((path) => disk.remove(path)));
  }
}

export interface SliceRequest {
  /** The path of the content if `outboard` is given, or else of a combined encoding. */
  readonly input: string;
  readonly outboard?: string | undefined;
  readonly output: string;
  readonly range?: ByteRange | undefined;
}

export async function writeSlice(
  { engine, disk }: Backend,
  { input, outboard, output, range = EVERYTHING }: SliceRequest,
  options?: CancelOptions,
): Promise<void> {
  for (const path of [input, outboard ?? input]) await requireFile(disk, path);
  await (await engine.trees()).slice({ input, output, range, ...(outboard !== undefined && { outboard }) }, options);
}

/**
 * Decodes a Bao encoding. It yields only verified content, and throws at the first error. For a slice, pass the range
 * that the slice was made for.
 */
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
