// Creates new checksum files: one for a whole folder, or one beside each file.
import { t } from '@vscode/l10n';
import { algorithmHintOfFileName } from '../checksums/reading/file-name';
import {
  planChecksumFiles,
  type ChecksumFilePlanOptions,
  type ChecksumFilePlan,
  type PlannedFile,
} from '../checksums/writing/create';
import { conventionalName, type LineFormat } from '../checksums/writing/write';
import { itemAt, unique } from '../common/collections';
import { UsageError } from '../common/errors';
import { requireAlgorithm, type Algorithm } from '../digests/catalogue';
import {
  readAtMost,
  refuseToOverwrite,
  relativeName,
  requireWritable,
  statIfPresent,
  toFileError,
  type Disk,
} from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
import { filterOf, namesLeftOut, type Globs } from '../engine/filter';
import { Journal } from '../resume/journal';
import type { CancelOptions } from '../engine/options';
import { describeError } from '../engine/results';

export interface CreateRequest extends Globs, CancelOptions {
  readonly algorithms?: readonly string[] | undefined;
  readonly format?: LineFormat | undefined;
  readonly output?: string | undefined;
  readonly overwrite?: boolean | undefined;
  readonly honourGitignore?: boolean | undefined;
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

/** The shape of `hashwright create --json` and of the API's result. */
export interface CreateReport {
  /** The path of the first checksum file, and the first algorithm. */
  path: string;
  algorithm: string;
  /** Every checksum file that now holds the hashes, and every algorithm. */
  paths: string[];
  algorithms: string[];
  files: number;
  skipped: { name: string; message: string }[];
  leftOut: string[];
  resumed: number;
}

/**
 * Hashes the files and writes the checksum files. Nothing is written if there is no file to list. If a run is
 * interrupted, the next run with the same first output resumes it.
 */
export async function writeChecksumFiles(
  backend: Backend,
  options: ChecksumFilePlanOptions & { readonly outputs: readonly string[]; readonly mayReplace: boolean },
): Promise<ChecksumFilePlan> {
  for (const output of options.outputs) await requireWritable(backend.disk, output);
  const expected = options.mayReplace ? undefined : 'absent';
  return Journal.runWith(backend.disk, itemAt(options.outputs, 0), async (journal) => {
    const creation = await planChecksumFiles(backend, { ...options, journal });
    for (const { path, pieces } of creation.outputs) await backend.disk.replace(path, pieces, expected);
    return creation;
  });
}

/**
 * Writes one checksum file for each algorithm, or one for all of them if the request names an output. With `print`, the
 * lines go to that function and no file is written.
 */
export async function createForFolder(
  backend: Backend,
  folder: string,
  request: CreateRequest,
  print?: (text: string) => Promise<void>,
): Promise<CreateReport> {
  const { disk } = backend;
  const isSingleOutput = request.output !== undefined || print !== undefined;
  const { algorithms, format } = chooseAlgorithmsAndFormat(
    request,
    disk.path.basename(request.output ?? ''),
    isSingleOutput,
  );
  const usualPath = (algorithm: Algorithm): string => disk.path.join(folder, conventionalName(format, algorithm));
  const path = request.output ?? usualPath(itemAt(algorithms, 0));
  const outputs = algorithms.map((algorithm) => (isSingleOutput ? path : usualPath(algorithm)));
  // Without these checks, each error would appear only after all the files had been read.
  for (const needed of [folder, disk.path.dirname(path)])
    if ((await statIfPresent(disk, needed))?.kind !== 'folder') throw new Error(t('{0} is not a folder.', needed));
  for (const output of outputs)
    if ((await statIfPresent(disk, output))?.kind === 'folder')
      throw new UsageError(`${output}: ${t('This is a folder.')}`);
  if (!print && !request.overwrite) await refuseToOverwrite(disk, outputs);

  const options = { ...walkOptions(disk, request), paths: [folder], algorithms, format, outputs };
  const creation = print
    ? await planChecksumFiles(backend, { ...options, isPrinted: true })
    : await writeChecksumFiles(backend, { ...options, mayReplace: request.overwrite === true });
  if (print) for (const piece of creation.outputs[0]?.pieces ?? []) await print(piece);
  return { ...toCreateReport(disk, folder, algorithms, creation), path };
}

/**
 * Writes a checksum file such as `a.zip.sha256` beside each file in `paths`, or under it. Names in the result are
 * relative to `folder`. Unless the request allows overwriting, an existing checksum file is kept, and it is reported as
 * skipped if its content differs.
 */
export async function createPerFile(
  backend: Backend,
  paths: readonly string[],
  folder: string,
  request: Omit<CreateRequest, 'output'>,
): Promise<CreateReport> {
  const { disk } = backend;
  const { algorithms, format } = chooseAlgorithmsAndFormat(request, '', false);
  const planned = await planChecksumFiles(backend, { ...walkOptions(disk, request), paths, algorithms, format });
  const outputs: PlannedFile[] = [];
  const omissions = [...planned.omissions];
  for (const output of planned.outputs) {
    request.signal?.throwIfAborted();
    const reason = await save(disk, output, request.overwrite === true).catch((error: unknown) =>
      describeError(toFileError(error)),
    );
    if (reason === undefined) outputs.push(output);
    else omissions.push({ path: output.path, reason });
  }
  return toCreateReport(disk, folder, algorithms, { ...planned, outputs, omissions });
}

/** Saves a checksum file. Returns the reason why it was not saved, or `undefined` if it now has the planned content. */
async function save(disk: Disk, { path, pieces }: PlannedFile, mayReplace: boolean): Promise<string | undefined> {
  const existing = mayReplace ? undefined : await statIfPresent(disk, path);
  if (!existing) {
    await disk.replace(path, pieces, mayReplace ? undefined : 'absent');
    return undefined;
  }
  const text = pieces.join('');
  // A character takes at most three bytes of UTF-8 for each of its UTF-16 code units.
  const saved = existing.kind === 'file' ? await readAtMost(disk.read(path), text.length * 3) : undefined;
  if (new TextDecoder().decode(saved) === text) return undefined;
  return t('This checksum file already exists with different content, so it was kept.');
}

function walkOptions(
  disk: Disk,
  request: Omit<CreateRequest, 'output'>,
): Pick<ChecksumFilePlanOptions, 'filter' | 'signal' | 'onProgress' | 'honourGitignore'> {
  const { signal, onProgress, honourGitignore } = request;
  return { filter: filterOf(request, disk.path), signal, onProgress, honourGitignore };
}

function toCreateReport(
  disk: Disk,
  folder: string,
  algorithms: readonly Algorithm[],
  creation: ChecksumFilePlan,
): CreateReport {
  const { outputs, files, omissions, leftOut, resumed } = creation;
  return {
    path: outputs[0]?.path ?? '',
    algorithm: itemAt(algorithms, 0).id,
    paths: outputs.map(({ path }) => path),
    algorithms: algorithms.map(({ id }) => id),
    files,
    skipped: omissions.map(({ path, reason }) => ({ name: relativeName(disk.path, folder, path), message: reason })),
    leftOut: namesLeftOut(disk.path, folder, leftOut),
    resumed,
  };
}

/**
 * Chooses the algorithms and the format. Whatever the request does not specify is inferred from the checksum file's
 * name.
 */
function chooseAlgorithmsAndFormat(
  request: Omit<CreateRequest, 'output'>,
  name: string,
  isSingleOutput: boolean,
): { algorithms: Algorithm[]; format: LineFormat } {
  const format = request.format ?? (/\.sfv$/i.test(name) ? 'sfv' : 'gnu');
  const stated = algorithmHintOfFileName(name)?.algorithms?.find(
    ({ length }, _, all) => all.length < 8 || length === 64,
  );
  const usual = format === 'sfv' ? 'crc32' : (stated?.id ?? 'sha256');
  const algorithms = unique((request.algorithms?.length ? request.algorithms : [usual]).map(requireAlgorithm));
  if (format === 'sfv' && algorithms.some(({ id }) => id !== 'crc32'))
    throw new UsageError(t('An SFV file can only use CRC-32.'));
  if (algorithms.length === 1 || !isSingleOutput) return { algorithms, format };
  if (request.format === 'gnu')
    throw new UsageError(t('The GNU format has one algorithm per checksum file. Use the BSD format for several.'));
  return { algorithms, format: 'bsd' };
}
