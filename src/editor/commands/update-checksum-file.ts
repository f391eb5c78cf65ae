import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { BAG_DECLARATION } from '../../checksums/embedded/bag-files';
import { slashed } from '../../checksums/finding/folders';
import type { ChecksumList } from '../../checksums/reading/list';
import { lastPart } from '../../checksums/reading/looks';
import { auditFolder, type Audit, type AuditOptions } from '../../checksums/verifying/audit';
import { describeDecay } from '../../checksums/verifying/decay';
import { verifyChecksums } from '../../checksums/verifying/verify';
import { renameEntries, updateDigests, whyNotEditable, type Edit } from '../../checksums/writing/edit';
import { unwritableName } from '../../checksums/writing/write';
import type { Disk } from '../../engine/disk/disk';
import { Journal } from '../../engine/journal';
import { restoreLineEndings, type Misended } from '../../upkeep/line-endings';
import { surveyList } from '../../upkeep/survey';
import type { Survey } from '../../upkeep/survey-types';
import { baseName, unsavedNote } from '../documents';
import type { Place } from '../engines/places';
import { editDocument } from '../inline/edits';
import { loadList, whereIs } from '../inline/source';
import { inBackground, inert, inertLabel, inform, withProgress } from '../messages';
import type { Services } from '../services';
import { chosenFilter, setting } from '../settings';
import { reportOmissions } from './create-checksum-file';
import { updateBagAt } from './update-bag';
import { targetChecksumFile } from './verify-checksum-file';

/** Updates, removes, renames and adds entries, as one edit that is left for the user to review and save. */
export async function updateChecksumFile(services: Services, args: readonly unknown[]): Promise<void> {
  const uri = await targetChecksumFile(services, args, t('Update'));
  if (baseName(uri) === BAG_DECLARATION) return updateBagAt(services, uri);
  await vscode.window.showTextDocument(uri);
  const place = services.places.of(uri);
  const where = whereIs(place, uri);
  const { disk } = place.backend;
  const { list, survey } = await withProgress(t('Checking {0}…', baseName(uri)), (work) =>
    Journal.around(disk, where.path, async (journal) => {
      const { list } = await loadList(place, uri, work);
      return { list, survey: await surveyList(place.fresh(), list, { ...where, ...work, ...walking(disk), journal }) };
    }),
  );
  const { edits, changes, omissions, leftOut, possibleDecay, notes } = survey;
  if (edits.length > 0) await editDocument(uri, list, edits);

  const { updated, moved, removed, added } = changes;
  const summary =
    edits.length > 0
      ? t(
          'Updated: {0}. Moved: {1}. Removed: {2}. Added: {3}. Review the changes, then save.',
          updated.length,
          moved.length,
          removed.length,
          added.length,
        )
      : possibleDecay.length > 0
        ? t('No entry was changed.')
        : t('No entry needed changing.');
  const badLines = list.problems.map(({ line = 0, message }) => ({
    path: `${where.path}:${line + 1}`,
    reason: message,
  }));
  const review = {
    title: t('Show Changes'),
    run: (): void => {
      inBackground(vscode.commands.executeCommand('workbench.files.action.compareWithSaved', uri));
    },
  };
  const left = { omissions: [...badLines, ...omissions], leftOut };
  reportOmissions(
    services,
    place,
    where.folder,
    [summary, ...notes].join(' '),
    left,
    edits.length > 0 ? review : undefined,
  );
  if (possibleDecay.length > 0) inBackground(askAboutDecay(place, uri, possibleDecay));
}

/** Nothing waits for the answer, and without one the entries stay. */
async function askAboutDecay(place: Place, uri: vscode.Uri, files: Survey['possibleDecay']): Promise<void> {
  const question = [
    ...describeDecay(files.map(({ name }) => name)),
    t('The old digests were kept. Restore from a backup, unless the change was meant.'),
  ].join('. ');
  const take = t('Take the New Digests…');
  if ((await vscode.window.showWarningMessage(inert(question), t('Keep the Old Digests'), take)) !== take) return;
  const items = files.map(({ name, path }) => ({ label: inertLabel(name), name, path }));
  const picked = await vscode.window.showQuickPick(items, {
    title: t('Which files are as they should be?'),
    canPickMany: true,
    ignoreFocusOut: true,
  });
  if (!picked?.length) return;
  await withProgress(t('Checking {0}…', baseName(uri)), async (work) => {
    const { list } = await loadList(place, uri, work);
    const names = new Set(picked.map(({ name }) => lastPart(slashed(name))));
    // A few files that match say which algorithm an unlabelled list means.
    const only = list.entries.filter(
      ({ name, isStated }, index) => names.has(lastPart(slashed(name))) || (!isStated && index < 3),
    );
    const report = await verifyChecksums(place.fresh(), list, { ...whereIs(place, uri), ...work, only });
    const rows = report.rows.filter(
      ({ path, status }) => status === 'mismatch' && picked.some((file) => file.path === path),
    );
    await editDocument(uri, list, updateDigests(report, rows));
  });
}

function walking({ path }: Disk): Pick<AuditOptions, 'honourGitignore' | 'filter'> {
  return { honourGitignore: setting('honourGitignore'), filter: chosenFilter(path) };
}

/** The quick fix for one missing entry. Looking for the file means reading others, so it waits to be chosen. */
export async function followRename(services: Services, [uri, name]: readonly unknown[]): Promise<void> {
  if (!(uri instanceof vscode.Uri) || typeof name !== 'string') return;
  const { report, moves } = await auditForRenaming(services, uri);
  const move = moves.find(({ rows }) => rows[0]?.entry.name === name);
  if (!move) {
    inform(t('No unlisted file in this folder has the digest of {0}.', name));
    return;
  }
  const edits = renameEntries(
    report,
    move.rows.map(({ entry }) => entry),
    move.to.name,
  );
  if (!edits) throw new Error(`${move.to.name}: ${unwritableName()}`);
  await editDocument(uri, report.list, edits);
}

/** The quick fix for a listed file that differs only in its line endings. */
export async function restoreLineEndingsOf({ places }: Services, [uri, row]: readonly unknown[]): Promise<void> {
  if (!(uri instanceof vscode.Uri)) return;
  const [place, file] = [places.of(uri), row as Misended];
  if (unsavedNote(place.uriOf(file.path))) throw new Error(t('Save {0} first.', file.name));
  await restoreLineEndings(place.backend, file);
}

/** A quick fix for a file that must first be opened in another encoding. */
export async function applyFix(_: Services, [uri, list, edits]: readonly unknown[]): Promise<void> {
  if (uri instanceof vscode.Uri) await editDocument(uri, list as ChecksumList, edits as Edit[]);
}

function auditForRenaming({ places, inline }: Services, uri: vscode.Uri): Promise<Audit> {
  const place = places.of(uri);
  const [where, backend] = [whereIs(place, uri), place.fresh()];
  return withProgress(t('Checking {0}…', baseName(uri)), async (work) => {
    const known = inline.checkOf(uri)?.current?.report;
    const list = known?.list ?? (await loadList(place, uri, work)).list;
    const refusal = whyNotEditable(list);
    if (refusal !== undefined) throw new Error(refusal);
    const report = known ?? (await verifyChecksums(backend, list, { ...where, ...work }));
    return auditFolder(backend, report, { ...where, signal: work.signal, ...walking(backend.disk) });
  });
}
