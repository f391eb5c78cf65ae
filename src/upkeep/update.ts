// Brings a saved list up to date.
import { t } from '@vscode/l10n';
import type { Whereabouts } from '../checksums/finding/base';
import { chunksOfList, loadChecksumBytes, loadFolded, type LoadOptions } from '../checksums/load';
import type { Changes } from '../checksums/writing/edit';
import { messageOf, UsageError } from '../common/errors';
import { joinPieces } from '../common/pieces';
import { DiskError, nameStyleOf, piecesUpTo, relativeName } from '../engine/disk/disk';
import { modifiedAt } from '../engine/disk/stamp';
import { describeError, type Backend } from '../engine/engine';
import { filterOf, namesLeftOut, type Globs } from '../engine/filter';
import { Journal } from '../engine/journal';
import { signaturesBeside } from '../signatures/beside';
import { rewritten } from './rewrite';
import { surveyList } from './survey';

export interface UpdateRequest
  extends Globs, Pick<Whereabouts, 'base' | 'root' | 'signal'>, Pick<LoadOptions, 'algorithm'> {
  readonly dryRun?: boolean | undefined;
  readonly newOnly?: boolean | undefined;
  readonly acceptOlder?: boolean | undefined;
  readonly honourGitignore?: boolean | undefined;
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

/** The shape of `hashwright update --json` and of the API's result. */
export interface Updated extends Changes {
  /** `failed` for possible decay, and `incomplete` if anything was skipped or a line is bad. */
  verdict: 'ok' | 'failed' | 'incomplete';
  isWritten: boolean;
  possibleDecay: string[];
  missing: string[];
  skipped: { name: string; message: string }[];
  problems: { line: number; message: string }[];
  leftOut: string[];
  notes: string[];
  resumed: number;
}

export async function updateList(backend: Backend, path: string, request: UpdateRequest): Promise<Updated> {
  try {
    // A dry run leaves no trace, and takes nothing from a run that waits to be resumed.
    if (request.dryRun) return await update(backend, path, request, undefined);
    return await Journal.around(backend.disk, path, (journal) => update(backend, path, request, journal));
  } catch (error) {
    if (request.signal?.aborted || error instanceof UsageError) throw error;
    throw new Error(`${path}: ${error instanceof DiskError ? describeError(error) : messageOf(error)}`, {
      cause: error,
    });
  }
}

async function update(
  backend: Backend,
  path: string,
  request: UpdateRequest,
  journal: Journal | undefined,
): Promise<Updated> {
  const { disk } = backend;
  const options = { ...request, path, folder: disk.path.dirname(path), filter: filterOf(request, disk.path), journal };
  const { stamp } = await disk.stat(path);
  const pieces = await piecesUpTo(chunksOfList(disk, path), Infinity);
  const read = await (request.newOnly ? loadFolded : loadChecksumBytes)(disk, pieces, options);
  const list = read.encoding.id === 'utf8' ? { ...read, encoding: { ...read.encoding, takesRaw: true } } : read;
  const { edits, changes, omissions, possibleDecay, missing, leftOut, base, notes, newestMatch } = await surveyList(
    backend,
    list,
    options,
  );

  const bytes = edits.length > 0 ? await rewritten(joinPieces(pieces), list, edits, nameStyleOf(disk.path)) : undefined;
  if (bytes && !request.dryRun) {
    if ((await disk.stat(path)).stamp !== stamp)
      throw new Error(t('It was changed by something else meanwhile, and has been left as it is.'));
    await disk.replace(path, [bytes]);
  }
  // Decay in a file that was only touched would pass for an edit for as long as the list is the older.
  if (!bytes && !request.dryRun && newestMatch > modifiedAt(stamp) && (await disk.stat(path)).stamp === stamp)
    await disk.replace(path, pieces).catch(() => undefined);
  const signatures = bytes ? await signaturesBeside(disk, path) : [];
  return {
    verdict: possibleDecay.length > 0 ? 'failed' : omissions.length + list.problems.length > 0 ? 'incomplete' : 'ok',
    isWritten: bytes !== undefined && !request.dryRun,
    ...changes,
    possibleDecay: possibleDecay.map(({ name }) => name),
    missing: [...missing],
    skipped: omissions.map(({ path, reason }) => ({ name: relativeName(disk.path, base, path), message: reason })),
    problems: list.problems.map(({ line = 0, message }) => ({ line: line + 1, message })),
    leftOut: namesLeftOut(disk.path, base, leftOut),
    notes: [
      ...notes,
      ...signatures.map(({ path }) =>
        t('{0} does not cover the updated list. Sign it again.', disk.path.basename(path)),
      ),
    ],
    resumed: journal?.resumed.size ?? 0,
  };
}
