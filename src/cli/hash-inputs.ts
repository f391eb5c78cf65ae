// Hashes the operands of `hash`, in order.
import { fstatSync } from 'node:fs';
import { itemAt } from '../common/collections';
import type { HashedPart } from '../engine/batches';
import { toFileError } from '../engine/disk/disk';
import { nodePaths as path } from '../engine/disk/node-paths';
import { namesLeftOut, type Filter } from '../engine/filter';
import { hashChunks } from '../engine/hashing';
import type { HashOptions } from '../engine/options';
import { walkProgress } from '../engine/progress';
import type { HashResult } from '../engine/results';
import type { NativeBackend } from './command';
import type { HashedInput, HashPrinter } from './hash-formats';
import type { ExcludeTracker } from './exclusion';
import { outputFileMatcher } from './output-file';
import { closedInputError, isInputClosed, isPipe, readPipe } from './pipes';
import { progressBar } from './terminal';

export type InputOptions = Pick<HashOptions, 'parameters' | 'range'> & {
  readonly filter: Filter;
  readonly excludes: ExcludeTracker;
};

export async function hashInputs(
  backend: NativeBackend,
  inputs: readonly string[],
  ids: readonly string[],
  options: InputOptions,
  printer: HashPrinter,
): Promise<void> {
  const output = outputFileMatcher();
  const hashPaths = async (operands: readonly string[]): Promise<void> => {
    if (operands.length === 0) return;
    const roots = operands.map((operand) => path.resolve(operand));
    const ended = new AbortController();
    const onPart = (part: HashedPart): Promise<void> => {
      options.excludes.addPaths(roots, part.leftOut);
      printer.addExcluded(namesLeftOut(path, process.cwd(), part.leftOut));
      const files = hashedInputsOf(part, operands, roots, ids);
      return printer.add(output ? files.filter((file, index) => !output.is(file, part.stamps[index])) : files);
    };
    const onProgress = walkProgress(backend, roots, { filter: options.filter, signal: ended.signal }, progressBar());
    await backend.engine
      .hashAll(roots, ids, onPart, { ...options, withStamps: output?.needsStamps === true, onProgress })
      .finally(() => ended.abort());
  };
  let start = 0;
  for (const [index, name] of inputs.entries()) {
    if (!isPipe(name)) continue;
    await hashPaths(inputs.slice(start, index));
    await printer.add([
      { name, nameInFolder: name, root: undefined, ...columnsOf(await hashPipe(backend, name, ids, options), ids) },
    ]);
    start = index + 1;
  }
  await hashPaths(inputs.slice(start));
}

function hashedInputsOf(
  part: HashedPart,
  operands: readonly string[],
  roots: readonly string[],
  ids: readonly string[],
): HashedInput[] {
  let prefixed = -1;
  let prefix = '';
  return part.names.map((relativePath, index) => {
    const number = itemAt(part.roots, index);
    const operand = itemAt(operands, number);
    const root = itemAt(roots, number);
    if (prefixed !== number) [prefixed, prefix] = [number, prefixFor(operand)];
    const name = relativePath === '' ? operand : prefix + relativePath;
    const other = part.others.get(index);
    if (other) return { name, nameInFolder: relativePath, root, ...columnsOf(other, ids) };
    const digests = part.digests.map((column) => column[index]);
    return { name, nameInFolder: relativePath, root, size: itemAt(part.sizes, index), digests };
  });
}

/** Returns the prefix for the names of the files in a folder. */
function prefixFor(folder: string): string {
  if (folder === '.') return '';
  if (path.sep === '/') return `${folder.replace(/\/+$/, '')}/`;
  // `C:` means the current folder of that drive, not its root, so no slash is added.
  return /^[a-z]:$/i.test(folder) ? folder : `${folder.replace(/[\\/]+$/, '')}/`;
}

export function columnsOf(
  result: HashResult,
  ids: readonly string[],
): Pick<HashedInput, 'size' | 'digests' | 'error' | 'noValue'> {
  if (result.error) return { size: 0, digests: [], error: result.error };
  return { size: result.size, digests: ids.map((id) => result.digests[id]), noValue: result.noValue };
}

export async function hashPipe(
  { engine }: NativeBackend,
  name: string,
  ids: readonly string[],
  { parameters, range }: Pick<InputOptions, 'parameters' | 'range'>,
): Promise<HashResult> {
  if (range) return { path: name, error: { code: 'special', message: '' } };
  const stats = name === '-' ? fstatSync(0) : undefined;
  if (stats && isInputClosed()) return { path: name, error: toFileError(closedInputError()) };
  if (stats?.isDirectory()) return { path: name, error: { code: 'isDirectory', message: 'Is a folder' } };
  const options = { parameters, length: stats?.isFile() ? stats.size : undefined };
  try {
    const shared = stats && (await engine.hashInput(ids, options));
    return { path: name, ...(shared ?? (await hashChunks(engine, readPipe(name), ids, options))) };
  } catch (error) {
    return { path: name, error: toFileError(error) };
  }
}
