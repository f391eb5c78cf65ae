// A new checksum file for a folder.
import { t } from '@vscode/l10n';
import { statementOfFileName } from '../checksums/reading/file-name';
import { planChecksumFiles, type CreateOptions, type Creation } from '../checksums/writing/create';
import { conventionalName, type LineFormat } from '../checksums/writing/write';
import { UsageError } from '../common/errors';
import { requireAlgorithm, type Algorithm } from '../digests/catalogue';
import { refuseToOverwrite, relativeName, requireWritable, statIfPresent } from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
import { filterOf, namesLeftOut, type Globs } from '../engine/filter';
import { Journal } from '../engine/journal';
import type { Cancellable } from '../engine/options';

export interface FolderRequest extends Globs, Cancellable {
  readonly algorithm?: string | undefined;
  readonly format?: LineFormat | undefined;
  readonly output?: string | undefined;
  readonly overwrite?: boolean | undefined;
  readonly honourGitignore?: boolean | undefined;
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

/** The shape of `hashwright create --json` and of the API's result. */
export interface Created {
  path: string;
  algorithm: string;
  files: number;
  skipped: { name: string; message: string }[];
  leftOut: string[];
  resumed: number;
}

/** Writes nothing if there is no file to list. An interrupted run is taken up by the next for the same `output`. */
export async function writeChecksumFile(
  backend: Backend,
  options: CreateOptions & { readonly output: string; readonly mayReplace: boolean },
): Promise<Creation> {
  await requireWritable(backend.disk, options.output);
  const expected = options.mayReplace ? undefined : 'absent';
  return Journal.around(backend.disk, options.output, async (journal) => {
    const creation = await planChecksumFiles(backend, { ...options, journal });
    for (const { path, pieces } of creation.outputs) await backend.disk.replace(path, pieces, expected);
    return creation;
  });
}

/** With `print`, the list goes there and to no file. */
export async function createForFolder(
  backend: Backend,
  folder: string,
  request: FolderRequest,
  print?: (text: string) => Promise<void>,
): Promise<Created> {
  const [{ disk }, { signal, onProgress, honourGitignore }] = [backend, request];
  const { algorithm, format } = chooseForm(request, disk.path.basename(request.output ?? ''));
  const output = request.output ?? disk.path.join(folder, conventionalName(format, algorithm));
  // Each of these would otherwise show only after hours.
  for (const needed of [folder, disk.path.dirname(output)])
    if ((await statIfPresent(disk, needed))?.kind !== 'folder') throw new Error(t('{0} is not a folder.', needed));
  if ((await statIfPresent(disk, output))?.kind === 'folder')
    throw new UsageError(`${output}: ${t('This is a folder.')}`);
  if (!print && !request.overwrite) await refuseToOverwrite(disk, [output]);

  const options = {
    paths: [folder],
    algorithm,
    format,
    output,
    filter: filterOf(request, disk.path),
    signal,
    onProgress,
    honourGitignore,
  };
  const { outputs, files, omissions, leftOut, resumed } = print
    ? await planChecksumFiles(backend, { ...options, isDetached: true })
    : await writeChecksumFile(backend, { ...options, mayReplace: request.overwrite === true });
  if (print) for (const piece of outputs[0]?.pieces ?? []) await print(piece);
  return {
    path: output,
    algorithm: algorithm.id,
    files,
    skipped: omissions.map(({ path, reason }) => ({ name: relativeName(disk.path, folder, path), message: reason })),
    leftOut: namesLeftOut(disk.path, folder, leftOut),
    resumed,
  };
}

/** What is not given follows from the list's name, which must not say something else. */
function chooseForm(request: FolderRequest, name: string): { algorithm: Algorithm; format: LineFormat } {
  const format = request.format ?? (/\.sfv$/i.test(name) ? 'sfv' : 'gnu');
  const stated = statementOfFileName(name)?.algorithms?.find(({ length }, _, all) => all.length < 8 || length === 64);
  const algorithm = requireAlgorithm(request.algorithm ?? (format === 'sfv' ? 'crc32' : (stated?.id ?? 'sha256')));
  if (format === 'sfv' && algorithm.id !== 'crc32') throw new UsageError(t('An SFV file holds CRC-32 only.'));
  return { algorithm, format };
}
