import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { isChecksumFileName } from '../../checksums/reading/file-name';
import { BAG_DECLARATION } from '../../checksums/embedded/bag-files';
import type { ChecksumList } from '../../checksums/reading/list';
import { eachLimited, yieldToEventLoop } from '../../common/pace';
import type { Backend } from '../../engine/engine';
import { describeLeftOut, namesLeftOut } from '../../engine/filter';
import type { FileState } from '../../engine/results';
import { finalOutcome, verifyAndMark } from '../../freshness/marking';
import { trackListings } from '../../freshness/tracking';
import { hasNothingToCheck, toPublicFolder } from '../../present/folder';
import { headlineOf } from '../../present/headline';
import { toPublicReport, type PublicReport } from '../../present/json';
import { CheckedRows } from '../../present/panel/checked-rows';
import { auditRows, problemRow } from '../../present/panel/rows';
import type { PanelRow } from '../../present/panel/view';
import { describeCorruption, withoutMoves } from '../../present/summary';
import { mayHaveRenamedFiles } from '../../present/top-line';
import type { SignatureResult } from '../../signatures/signature';
import { isMissingStatus, outcomesOfMembers, requireRead, withoutAudit } from '../../verify';
import type { ChecksumFileOutcome, ResultTable } from '../../verify';
import { baseName, findOpenDocument, parentOf, unsavedFiles, unsavedNote } from '../documents';
import type { FileSystemContext } from '../engines/file-system-context';
import { chooseBaseFor, createHost, suggestBaseFolder, policyAt, targetAt } from '../checksum-document';
import { inBackground, showInfo, type ProgressContext } from '../messages';
import { rerunCommand } from '../panel/rerun';
import { describeFolder } from '../panel/inputs';
import type { TableItem } from '../panel/table-item';
import type { Services } from '../services';
import { checksumFileAt, chosenChecksumFiles, resolveSignedFiles } from './checksum-targets';
import { auditPolicy, isPlainFolder, verifyFolderIntoPanel } from './verify-folder';

/** The most entries to return to a caller. Building them takes time, and the Command Palette does not use them. */
const MAX_RETURNED_ENTRIES = 5000;
/** The most missing files to watch individually. A missing file that has a note needs a file state of its own. */
const MAX_WATCHED_MISSING = 5000;

export function verifyChecksumFile(services: Services, args: readonly unknown[]): Promise<PublicReport | undefined> {
  return verifyEach(services, args, false);
}

export function auditChecksumFile(services: Services, args: readonly unknown[]): Promise<PublicReport | undefined> {
  return verifyEach(services, args, true);
}

/** Verifies a whole bag, given the URI of one of its manifests. */
export async function verifyBag(services: Services, [uri]: readonly unknown[]): Promise<void> {
  if (uri instanceof vscode.Uri)
    await verifyChecksumFile(services, [vscode.Uri.joinPath(parentOf(uri), BAG_DECLARATION)]);
}

export async function verifyInline({ inline, statusBar }: Services, [uri]: readonly unknown[]): Promise<void> {
  if (!(uri instanceof vscode.Uri)) return;
  await inline.checkOf(uri)?.run(true);
  inline.refresh(uri);
  statusBar.refresh();
}

/** Sets the folder in which the names of an open checksum file are looked up from now on. */
export async function useBase(services: Services, [uri, folder]: readonly unknown[]): Promise<void> {
  if (!(uri instanceof vscode.Uri) || typeof folder !== 'string') return;
  chooseBaseFor(services.fileSystems.of(uri), uri, folder);
  await verifyInline(services, [uri]);
}

/** Verifies each selected checksum file or folder in a table of its own. Returns the report with the worst verdict. */
async function verifyEach(
  services: Services,
  args: readonly unknown[],
  isAudit: boolean,
): Promise<PublicReport | undefined> {
  const { fileSystems } = services;
  const uris = new Map<string, vscode.Uri>();
  for (const chosen of await chosenChecksumFiles(services, args, isAudit ? t('Audit') : t('Verify'))) {
    const resolved = (await isPlainFolder(fileSystems, chosen))
      ? [chosen]
      : await resolveSignedFiles(fileSystems, await checksumFileAt(fileSystems, chosen));
    const lists = resolved.length > 1 ? resolved.filter((uri) => isChecksumFileName(baseName(uri))) : resolved;
    for (const uri of lists.length > 0 ? lists : [chosen]) uris.set(uri.toString(), uri);
  }
  const reports = await Promise.all([...uris.values()].reverse().map((uri) => verifyIntoPanel(services, uri, isAudit)));
  const failed = reports.find((report) => report?.verdict === 'failed');
  if (failed ?? reports.includes(undefined)) return failed;
  return reports.find((report) => report?.verdict !== 'ok') ?? reports.at(-1);
}

async function verifyIntoPanel(
  services: Services,
  uri: vscode.Uri,
  isAudit: boolean,
): Promise<PublicReport | undefined> {
  const fileSystem = services.fileSystems.of(uri);
  if (await isPlainFolder(services.fileSystems, uri)) {
    const outcome = await verifyFolderIntoPanel(services, uri, isAudit);
    if (!outcome || hasNothingToCheck(outcome)) return undefined;
    // For compatibility, the result for a folder with exactly one checksum file also has that checksum file's
    // properties.
    const [only, other] = outcomesOfMembers(outcome);
    const own = only && !other ? toPublicReport(only.outcome, 0) : { encoding: 'UTF-8' };
    return { ...own, ...toPublicFolder(fileSystem.backend.disk.path, outcome, MAX_RETURNED_ENTRIES) };
  }
  const title = isAudit ? t('Audit of {0}', baseName(uri)) : baseName(uri);
  const command = isAudit ? 'auditChecksumFile' : 'verifyChecksumFile';
  const heading = { uri: parentOf(uri), title, subtitle: describeFolder(uri), again: rerunCommand(command, [uri]) };
  const table = services.panel.addTable(heading, 'verification');
  const fill = (backend: Backend): Promise<ChecksumFileOutcome | undefined> =>
    table.run((work) => fillTable(services, table, { uri, isAudit, backend }, work));
  const outcome = await fill(fileSystem.rereadingBackend());
  if (!outcome) return undefined;
  const { report } = outcome.evidence;
  if (report.signature.signers.length > 0) table.recheck = () => fill(fileSystem.cachedBackend());

  const other = suggestBaseFolder(fileSystem, uri, report);
  if (other && outcome.verdict !== 'ok') {
    showInfo(`${title}: ${report.notes.join(' ')}`, {
      title: other.title,
      run() {
        chooseBaseFor(fileSystem, uri, other.folder);
        inBackground(verifyIntoPanel(services, uri, isAudit));
      },
    });
  }
  return toPublicReport(outcome, MAX_RETURNED_ENTRIES);
}

/**
 * Runs the verification and fills the table. Returns the outcome, which is decided again if a file changed during the
 * run.
 */
async function fillTable(
  { fileSystems, keys, inline, statusBar }: Services,
  table: TableItem,
  { uri, isAudit, backend: reading }: { uri: vscode.Uri; isAudit: boolean; backend: Backend },
  work: ProgressContext,
): Promise<ChecksumFileOutcome> {
  const fileSystem = fileSystems.of(uri);
  const { backend, listings } = trackListings(reading);
  const rules = backend.disk.path;
  const document = findOpenDocument(uri);
  const version = document?.version;
  const unsaved = unsavedFiles();
  const target = await targetAt(fileSystem, uri);
  const problemsOf = ({ problems, embedding }: ChecksumList): PanelRow[] =>
    problems.map((problem) => problemRow(fileSystem.pathOf(uri), baseName(uri), problem, embedding));
  const noteForPath = (path: string): string | undefined =>
    unsaved.size > 0 ? unsavedNote(fileSystem.uriOf(path), unsaved) : undefined;
  const edited = document?.isDirty ? [t('This result is for the text in the editor, not for the file on disk.')] : [];
  const onLoaded = (list: ChecksumList, signature: SignatureResult, rows: ResultTable): void => {
    table.update({ notes: [...list.notes, ...edited] });
    table.showSignature(signature);
    table.replaceRows(problemsOf(list), new CheckedRows(rows, noteForPath));
    table.setDependencies([target.state, ...(signature.dependencies ?? []), ...(list.embedding?.dependencies ?? [])]);
  };
  const onResults = (start: number, end: number): void => table.fill(start, end);
  const policy = policyAt(fileSystem, uri, { trust: keys.trust, audit: isAudit ? auditPolicy(fileSystem) : undefined });
  const found = requireRead(
    await verifyAndMark(createHost(fileSystem, backend), fileSystem.ledger, target, policy, {
      ...work,
      onLoaded,
      onResults,
    }),
  );

  const { report, dependencies } = found.evidence;
  const { list, audit, base, possibleCorruption = [] } = report;
  const { rows } = withoutMoves(report);
  const checked = new CheckedRows(rows, noteForPath, await observeMissingFiles(fileSystem, rows));
  // An audit's rows are added now, because the moved and unlisted files are known only at the end.
  if (audit) table.replaceRows([...problemsOf(list), ...auditRows(rules, base.folder, audit)], checked);
  else table.rows.source = checked;
  table.setDependencies([target.state, ...dependencies], listings);
  await yieldToEventLoop();
  // Check for changes again, because an audit can take long enough for more files to change.
  if (audit) await table.checkForChanges(work.signal);

  const leftOut = describeLeftOut(namesLeftOut(rules, base.folder, audit?.leftOut ?? []));
  const corruption = describeCorruption(possibleCorruption.map(({ name }) => name));
  const { tone, text } = headlineOf(found);
  table.update({
    verdict: found.verdict,
    conclusion: { tone, text },
    notes: [...report.notes, ...leftOut, ...corruption, ...edited],
    canAudit: mayHaveRenamedFiles(found),
  });

  // Give the open document the results of its own lines, without the audit's findings.
  if (document && version !== undefined && !document.isClosed && list.entries.length > 0)
    await inline.attach(document).adopt(withoutAudit(found), version, target.state);
  inline.refresh(uri);
  statusBar.refresh();
  return finalOutcome(found, target.state);
}

/**
 * Creates states for the missing files that have none from the run, so that the table notices when one appears. Returns
 * them by row index.
 */
async function observeMissingFiles({ ledger }: FileSystemContext, rows: ResultTable): Promise<Map<number, FileState>> {
  const unwatched = rows
    .storedRowIndexes()
    .filter((index) => isMissingStatus(rows.statusAt(index)) && !rows.states?.stateAt(index));
  const states = new Map<number, FileState>();
  await eachLimited(unwatched.subarray(0, MAX_WATCHED_MISSING), 64, async (index) => {
    const state = await ledger.observeAbsence(rows.pathAt(index));
    if (state) states.set(index, state);
  });
  return states;
}
