import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { BAG_DECLARATION } from '../../checksums/embedded/bag-files';
import type { ChecksumList } from '../../checksums/reading/list';
import { unwritableName } from '../../checksums/writing/write';
import { firstFew } from '../../common/text';
import type { Backend } from '../../engine/engine';
import { describeLeftOut } from '../../engine/filter';
import { describeCorruption } from '../../present/summary';
import { renameEntries, whyNotEditable, type Edit } from '../../update/edits';
import { restoreLineEndings, type LineEndingMismatch } from '../../update/line-endings';
import type { UpdateReport } from '../../update/request';
import { update } from '../../update/update';
import { requireRead, verify, type Source } from '../../verify';
import { baseName, parentOf, unsavedNote } from '../documents';
import { editDocument } from '../inline/edits';
import { policyAt, targetAt, unsavedTextOf, locationOf } from '../checksum-document';
import { confirm, inBackground, escapeNotification, escapeLabel, showInfo, withProgress } from '../messages';
import { requireSingleFile } from '../pickers';
import type { Services } from '../services';
import { checksumFileAt, chosenChecksumFiles } from './checksum-targets';
import { reportOmissions } from './create-checksum-file';
import { auditPolicy } from './verify-folder';

/** Updates, removes, renames and adds entries in a single edit, which is left unsaved for the user to review. */
export async function updateChecksumFile(services: Services, args: readonly unknown[]): Promise<void> {
  const uri = await checksumFileAt(
    services.fileSystems,
    requireSingleFile(await chosenChecksumFiles(services, args, t('Update'))),
  );
  if (isBag(uri)) {
    // A bag is written directly, without a review in the editor, because its files contain each other's hashes.
    const question = t('Update the manifests and bag-info.txt of {0} to match its current files?', nameOf(uri));
    await confirm(question, t('Update'));
  } else await vscode.window.showTextDocument(uri);
  const result = await updateAndReport(services, uri, services.fileSystems.of(uri).rereadingBackend(), []);
  if (result.needsAccepting.length > 0) inBackground(askAboutOlderFiles(services, uri, result));
}

async function updateAndReport(
  services: Services,
  uri: vscode.Uri,
  backend: Backend,
  accept: string[],
): Promise<UpdateReport> {
  const fileSystem = services.fileSystems.of(uri);
  const { path, folder, base, root } = locationOf(fileSystem, uri);
  const { filter, honourGitignore } = auditPolicy(fileSystem);
  const edit = (list: ChecksumList, edits: readonly Edit[]): Promise<void> => editDocument(uri, list, edits);
  const own = isBag(uri)
    ? {}
    : { base, root, filter, honourGitignore, document: { unsaved: unsavedTextOf(uri), edit } };
  const result = await withProgress(t('Checking {0}…', nameOf(uri)), (work) =>
    update(backend, path, { ...work, ...own, accept, trust: services.keys.trust }),
  );

  const { updated, moved, removed, added, skipped, problems, leftOut, needsAccepting, notes } = result;
  const counts = [updated.length, moved.length, removed.length, added.length] as const;
  const isEdited = !isBag(uri) && counts.some((count) => count > 0);
  let summary = needsAccepting.length > 0 ? t('No entry was changed.') : t('The checksum file is already up to date.');
  if (isBag(uri)) summary = t('Updated: {0}. Moved: {1}. Removed: {2}. Added: {3}.', ...counts);
  if (isEdited)
    summary = t('Updated: {0}. Moved: {1}. Removed: {2}. Added: {3}. Review the changes, then save.', ...counts);
  const badLines = problems.map(({ line, message }) => ({
    name: isBag(uri) ? nameOf(uri) : `${baseName(uri)}:${line}`,
    message,
  }));
  const omissions = [...badLines, ...skipped].map(({ name, message }) => ({ path, name, reason: message }));
  const review = {
    title: t('Show Changes'),
    run: (): void => {
      inBackground(vscode.commands.executeCommand('workbench.files.action.compareWithSaved', uri));
    },
  };
  const text = [summary, ...notes, ...describeLeftOut(leftOut)].join(' ');
  reportOmissions(services, fileSystem, folder, text, { omissions, leftOut: [] }, isEdited ? review : undefined);
  return result;
}

/**
 * Asks whether to accept the new hashes of files that differ but are older than the checksum file. The command does not
 * wait for the answer, and without one the entries stay unchanged.
 */
async function askAboutOlderFiles(
  services: Services,
  uri: vscode.Uri,
  { possibleDecay, needsAccepting }: UpdateReport,
): Promise<void> {
  const [
    finding = t(
      'These files do not match, although they have not been edited since the checksum file was made: {0}',
      firstFew(needsAccepting),
    ),
  ] = describeCorruption(possibleDecay);
  const question = `${finding}. ${t('Their old hashes were kept. Restore them from a backup, unless you changed them on purpose.')}`;
  const take = t('Accept the New Hashes…');
  if ((await vscode.window.showWarningMessage(escapeNotification(question), t('Keep the Old Hashes'), take)) !== take)
    return;
  const items = needsAccepting.map((name) => ({ label: escapeLabel(name), name }));
  const picked = await vscode.window.showQuickPick(items, {
    title: t('Which files did you change on purpose?'),
    canPickMany: true,
    ignoreFocusOut: true,
  });
  // The cache may be used here, because the files have just been read for this same update.
  if (picked?.length)
    await updateAndReport(
      services,
      uri,
      services.fileSystems.of(uri).cachedBackend(),
      picked.map(({ name }) => name),
    );
}

function isBag(uri: vscode.Uri): boolean {
  return baseName(uri) === BAG_DECLARATION;
}

function nameOf(uri: vscode.Uri): string {
  return baseName(isBag(uri) ? parentOf(uri) : uri);
}

/**
 * The quick fix that finds the new name of a missing file. The search has to read other files, so it runs only when the
 * user chooses the fix.
 */
export async function followRename(services: Services, [uri, name]: readonly unknown[]): Promise<void> {
  if (!(uri instanceof vscode.Uri) || typeof name !== 'string') return;
  const report = await auditForRenaming(services, uri);
  const move = report.audit?.moves.find(({ rows }) => rows[0]?.entry.name === name);
  if (!move) {
    showInfo(t('No renamed file was found: no unlisted file in this folder has the hash of {0}.', name));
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
export async function restoreLineEndingsOf({ fileSystems }: Services, [uri, row]: readonly unknown[]): Promise<void> {
  if (!(uri instanceof vscode.Uri)) return;
  const fileSystem = fileSystems.of(uri);
  const file = row as LineEndingMismatch;
  if (unsavedNote(fileSystem.uriOf(file.path))) throw new Error(t('Save {0} first.', file.name));
  await restoreLineEndings(fileSystem.backend, file);
}

/** Applies a quick fix to a file that must first be reopened in another encoding. */
export async function applyFix(_: Services, [uri, list, edits]: readonly unknown[]): Promise<void> {
  if (uri instanceof vscode.Uri) await editDocument(uri, list as ChecksumList, edits as Edit[]);
}

function auditForRenaming({ fileSystems }: Services, uri: vscode.Uri): Promise<Source> {
  const fileSystem = fileSystems.of(uri);
  const onLoaded = (list: ChecksumList): void => {
    const refusal = whyNotEditable(list);
    if (refusal !== undefined) throw new Error(refusal);
  };
  const policy = policyAt(fileSystem, uri, { audit: auditPolicy(fileSystem) });
  return withProgress(t('Checking {0}…', baseName(uri)), async (work) => {
    const outcome = await verify(fileSystem.cachedBackend(), await targetAt(fileSystem, uri), policy, {
      ...work,
      onLoaded,
    });
    return requireRead(outcome).evidence.report;
  });
}
