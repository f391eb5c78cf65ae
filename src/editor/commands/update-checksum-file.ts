import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import type { ChecksumList } from '../../checksums/reading/list';
import { auditFolder, type Audit } from '../../checksums/verifying/audit';
import { planUpdate, renameEntries, whyNotEditable, type Edit } from '../../checksums/writing/edit';
import { verifyChecksums } from '../../checksums/verifying/verify';
import { unwritableName } from '../../checksums/writing/write';
import { baseName } from '../documents';
import { editDocument } from '../inline/edits';
import { loadList, whereIs } from '../inline/source';
import { inform, withProgress } from '../messages';
import type { Services } from '../services';
import { setting } from '../settings';
import { reportOmissions } from './create-checksum-file';
import { targetChecksumFile } from './verify-checksum-file';

/** Updates, removes, renames and adds entries, as one edit that is left for the user to review and save. */
export async function updateChecksumFile(services: Services, args: readonly unknown[]): Promise<void> {
  const uri = await targetChecksumFile(services, args, t('Update'));
  await vscode.window.showTextDocument(uri);
  const place = services.places.of(uri);
  const { path, folder } = whereIs(place, uri);
  const audit = await auditForEditing(services, uri, undefined);
  const { edits, counts, omissions } = planUpdate(audit);
  if (edits.length > 0) await editDocument(uri, audit.report.list, edits);

  const { updated, renamed, removed, added } = counts;
  const summary =
    edits.length > 0
      ? t(
          'Updated: {0}. Renamed: {1}. Removed: {2}. Added: {3}. Review the changes, then save.',
          updated,
          renamed,
          removed,
          added,
        )
      : t('No entry needed changing.');
  const badLines = audit.report.list.problems.map(({ line = 0, message }) => ({
    path: `${path}:${line + 1}`,
    reason: message,
  }));
  reportOmissions(services, place, folder, summary, [...badLines, ...omissions]);
}

/** The quick fix for one missing entry. Looking for the file means reading others, so it waits to be chosen. */
export async function followRename(services: Services, [uri, name]: readonly unknown[]): Promise<void> {
  if (!(uri instanceof vscode.Uri) || typeof name !== 'string') return;
  const { report, moves } = await auditForEditing(services, uri, name);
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

/** A quick fix for a file that must first be opened in another encoding. */
export async function applyFix(_: Services, [uri, list, edits]: readonly unknown[]): Promise<void> {
  if (uri instanceof vscode.Uri) await editDocument(uri, list as ChecksumList, edits as Edit[]);
}

function auditForEditing({ places, inline }: Services, uri: vscode.Uri, onlyFor: string | undefined): Promise<Audit> {
  const place = places.of(uri);
  const [where, backend] = [whereIs(place, uri), place.fresh()];
  return withProgress(t('Checking {0}…', baseName(uri)), async (work) => {
    const known = onlyFor === undefined ? undefined : inline.checkOf(uri)?.current?.report;
    const list = known?.list ?? (await loadList(place, uri, work)).list;
    const refusal =
      whyNotEditable(list) ??
      (list.entries.length === 0 ? t('It has no entry to go by. Use Create Checksum File instead.') : undefined);
    if (refusal !== undefined) throw new Error(refusal);
    const report = known ?? (await verifyChecksums(backend, list, { ...where, ...work }));
    return auditFolder(backend, report, {
      ...where,
      signal: work.signal,
      honourGitignore: setting('honourGitignore'),
      hashesUnlisted: onlyFor === undefined,
    });
  });
}
