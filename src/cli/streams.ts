import { rmSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { UsageError } from '../common/errors';
import { refuseToOverwrite } from '../engine/disk/disk';
import { nodeDisk } from '../engine/disk/node-disk';
import { nodePaths as path } from '../engine/disk/node-paths';
import { requireFile } from '../integrity/tree-files';
import { isPipe, readPipe } from './pipes';
import { print, printResult } from './terminal';

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export async function readInput(name: string): Promise<AsyncIterable<Uint8Array>> {
  if (isPipe(name)) return readPipe(name);
  await requireFile(nodeDisk, path.resolve(name));
  return nodeDisk.read(path.resolve(name));
}

/**
 * Writes the content to a file, or to standard output for `-`. The file appears only after all the content has been
 * written.
 */
export async function writeOutput(name: string, content: Chunks, mayReplace: boolean | undefined): Promise<void> {
  if (name !== '-')
    return nodeDisk.replace(await outputPath(name, mayReplace), content, mayReplace ? undefined : 'absent');
  for await (const chunk of content) await print(chunk);
}

/**
 * Runs a command that writes binary output. With `--json`, the output must go to a file. `write` may return a root hash
 * to print.
 */
export async function writeBytes(
  json: boolean | undefined,
  output: string,
  write: () => Promise<unknown>,
): Promise<number> {
  if (json && output === '-') throw new UsageError('--json needs an output file');
  const written = await write();
  const root = typeof written === 'string' ? written : undefined;
  if (output !== '-') await printResult(json, { output: path.resolve(output), root }, root === undefined ? [] : [root]);
  return 0;
}

export interface TempFolder {
  /** Returns a file path for an input. A pipe, such as standard input, is first copied to a temporary file. */
  input(name: string): Promise<string>;
  /**
   * Calls `write` with a file path to write to. For standard output this is a temporary file, which is then printed.
   */
  output(name: string, mayReplace: boolean | undefined, write: (path: string) => Promise<unknown>): Promise<void>;
  path(name: string): string;
}

/** Runs `work` with a temporary folder. It is for work that has to seek, and so cannot use a pipe directly. */
export async function withTempFolder<T>(work: (scratch: TempFolder) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(path.join(tmpdir(), 'hashwright-'));
  const at = (name: string): string => path.join(folder, name);
  const remove = (): void => {
    process.off('exit', remove);
    rmSync(folder, { recursive: true, force: true });
  };
  // Also clean up on exit, because a closed pipe ends the program without running `finally`.
  process.on('exit', remove);
  return work({
    path: at,
    input: async (name) =>
      isPipe(name) ? nodeDisk.replace(at('input'), readPipe(name)).then(() => at('input')) : path.resolve(name),
    async output(name, mayReplace, write) {
      await write(name === '-' ? at('output') : await outputPath(name, mayReplace));
      if (name === '-') await writeOutput(name, nodeDisk.read(at('output')), false);
    },
  }).finally(remove);
}

async function outputPath(name: string, mayReplace: boolean | undefined): Promise<string> {
  if (!mayReplace) await refuseToOverwrite(nodeDisk, [path.resolve(name)]);
  return path.resolve(name);
}
