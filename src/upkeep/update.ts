// Brings a saved list up to date.
import { t } from '@vscode/l10n';
import { BAG_DECLARATION, declarationOr } from '../checksums/embedded/bag-files';
import { chunksOfList, loadChecksumBytes, loadFolded } from '../checksums/load';
import { messageOf, UsageError } from '../common/errors';
import { joinPieces } from '../common/pieces';
import { DiskError, nameStyleOf, piecesUpTo, relativeName } from '../engine/disk/disk';
import { modifiedAt } from '../engine/disk/stamp';
import type { Backend } from '../engine/engine';
import { filterOf, namesLeftOut } from '../engine/filter';
import { Journal } from '../engine/journal';
import { describeError } from '../engine/results';
import { remindersToSign } from '../signatures/beside';
import { updateBag } from './bag';
import { restoreLineEndings } from './line-endings';
import { rewritten } from './rewrite';
import { surveyList } from './survey';
import type { Updated, UpdateRequest } from './update-types';

export async function updateList(backend: Backend, given: string, request: UpdateRequest): Promise<Updated> {
  const path = await declarationOr(backend.disk, given);
  if (backend.disk.path.basename(path) === BAG_DECLARATION)
    return updateBag(backend, backend.disk.path.dirname(path), request, (...own) => updateList(backend, ...own));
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
  const filter = request.isUnfiltered ? undefined : filterOf(request, disk.path);
  const options = { ...request, path, folder: disk.path.dirname(path), filter, journal };
  const { stamp } = await disk.stat(path);
  const pieces = await piecesUpTo(chunksOfList(disk, path), Infinity);
  const read = await (request.newOnly ? loadFolded : loadChecksumBytes)(disk, pieces, options);
  const list = read.encoding.id === 'utf8' ? { ...read, encoding: { ...read.encoding, takesRaw: true } } : read;
  const survey = await surveyList(backend, list, options);
  const edits = survey.edits.map((edit) => (request.respell ? { ...edit, text: request.respell(edit.text) } : edit));
  const { changes, omissions, possibleDecay, missing, leftOut, base, notes, newestMatch } = survey;
  const restored = request.lineEndings === 'restore' ? survey.misended : [];
  for (const file of request.dryRun ? [] : restored) await restoreLineEndings(backend, file);

  const bytes = edits.length > 0 ? await rewritten(joinPieces(pieces), list, edits, nameStyleOf(disk.path)) : undefined;
  if (bytes && !request.dryRun) {
    if ((await disk.stat(path)).stamp !== stamp)
      throw new Error(t('It was changed by something else meanwhile, and has been left as it is.'));
    await disk.replace(path, [bytes]);
  }
  // Decay in a file that was only touched would pass for an edit for as long as the list is the older.
  if (!bytes && !request.dryRun && newestMatch > modifiedAt(stamp) && (await disk.stat(path)).stamp === stamp)
    await disk.replace(path, pieces).catch(() => undefined);
  return {
    verdict: possibleDecay.length > 0 ? 'failed' : omissions.length + list.problems.length > 0 ? 'incomplete' : 'ok',
    isWritten: bytes !== undefined && !request.dryRun,
    ...changes,
    restored: restored.map(({ name }) => name),
    possibleDecay: possibleDecay.map(({ name }) => name),
    missing: [...missing],
    skipped: omissions.map(({ path, name, reason }) => ({
      name: name ?? relativeName(disk.path, base, path),
      message: reason,
    })),
    problems: list.problems.map(({ line = 0, message }) => ({ line: line + 1, message })),
    leftOut: namesLeftOut(disk.path, base, leftOut),
    notes: [
      ...notes,
      ...(restored.length < survey.misended.length
        ? [t('Choose whether to restore or to accept those line endings (--line-endings).')]
        : []),
      ...(bytes ? await remindersToSign(disk, path) : []),
    ],
    resumed: journal?.resumed.size ?? 0,
  };
}
