// The operands of `hash`, hashed in their order.
import { fstatSync } from 'node:fs';
import path from 'node:path';
import { itemAt } from '../common/collections';
import type { HashedPart } from '../engine/batches';
import { toFileError } from '../engine/disk/disk';
import type { FileResult, HashOptions } from '../engine/engine';
import { expandFolders } from '../engine/expand';
import { hashChunks } from '../engine/hashing';
import { weightOf } from '../engine/progress';
import type { NativeBackend } from './command';
import type { Named } from './hash-formats';
import { progressBar } from './terminal';

type Options = Pick<HashOptions, 'parameters' | 'range'>;

export async function hashInputs(
  backend: NativeBackend,
  inputs: readonly string[],
  ids: readonly string[],
  options: Options,
  emit: (files: Named[]) => Promise<void>,
): Promise<void> {
  const hashPaths = async (operands: readonly string[]): Promise<void> => {
    if (operands.length === 0) return;
    const roots = operands.map((operand) => path.resolve(operand));
    const ended = new AbortController();
    const take = (part: HashedPart): Promise<void> => emit(namesOf(part, operands, roots, ids));
    const onProgress = walkProgress(backend, roots, ended.signal);
    await (
      await backend.engine.batches()
    )
      .hashAll(roots, ids, take, { ...options, onProgress })
      .finally(() => ended.abort());
  };
  const dash = inputs.indexOf('-');
  if (dash < 0) return hashPaths(inputs);
  await hashPaths(inputs.slice(0, dash));
  await emit([
    {
      name: '-',
      nameInFolder: '-',
      root: undefined,
      ...columnsOf(await hashStandardInput(backend, ids, options), ids),
    },
  ]);
  await hashPaths(inputs.slice(dash + 1));
}

function namesOf(
  part: HashedPart,
  operands: readonly string[],
  roots: readonly string[],
  ids: readonly string[],
): Named[] {
  let [prefixed, prefix] = [-1, ''];
  return part.names.map((own, index) => {
    const number = itemAt(part.roots, index);
    const [operand, root] = [itemAt(operands, number), itemAt(roots, number)];
    if (prefixed !== number) [prefixed, prefix] = [number, prefixFor(operand)];
    const name = own === '' ? operand : prefix + own;
    const other = part.others.get(index);
    if (other) return { name, nameInFolder: own, root, ...columnsOf(other, ids) };
    const digests = part.digests.map((column) => column[index]);
    return { name, nameInFolder: own, root, size: itemAt(part.sizes, index), digests };
  });
}

/** What stands before the names of a folder's files. */
function prefixFor(folder: string): string {
  if (folder === '.') return '';
  if (path.sep === '/') return `${folder.replace(/\/+$/, '')}/`;
  // `C:` is that drive's current folder, not its top.
  return /^[a-z]:$/i.test(folder) ? folder : `${folder.replace(/[\\/]+$/, '')}/`;
}

function columnsOf(result: FileResult, ids: readonly string[]): Pick<Named, 'size' | 'digests' | 'error' | 'noValue'> {
  if (result.error) return { size: 0, digests: [], error: result.error };
  return { size: result.size, digests: ids.map((id) => result.digests[id]), noValue: result.noValue };
}

/** A bar needs the whole size, and so a second walk. That waits until it is cheap, or the job has proved long. */
function walkProgress(
  backend: NativeBackend,
  roots: readonly string[],
  signal: AbortSignal,
): ((bytesDone: number, filesDone: number) => void) | undefined {
  const draw = progressBar();
  const started = performance.now();
  let total: number | 'measuring' | undefined;
  return (
    draw &&
    ((bytesDone, filesDone) => {
      if (typeof total === 'number') draw(Math.min(1, weightOf(bytesDone, filesDone) / total));
      if (total !== undefined || performance.now() - started < (filesDone < 1000 ? 200 : 2000)) return;
      total = 'measuring';
      expandFolders(backend, roots, { signal }).then(
        ({ files }) => (total = files.reduce((sum, { size }) => sum + weightOf(size, 1), 0)),
        () => undefined,
      );
    })
  );
}

async function hashStandardInput(
  { engine }: NativeBackend,
  ids: readonly string[],
  { parameters }: Options,
): Promise<FileResult> {
  const stats = fstatSync(0);
  if (stats.isDirectory()) return { path: '-', error: { code: 'isDirectory', message: 'Is a folder' } };
  const options = { parameters, length: stats.isFile() ? stats.size : undefined };
  try {
    return {
      path: '-',
      ...((await engine.hashInput(ids, options)) ?? (await hashChunks(engine, process.stdin, ids, options))),
    };
  } catch (error) {
    return { path: '-', error: toFileError(error) };
  }
}
