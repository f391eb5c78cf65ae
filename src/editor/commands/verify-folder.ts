// Verify and Audit for a folder. All its checksum files, bags and stores are shown in one table.
import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { isFolderButNotBag } from '../../checksums/embedded/bag-files';
import type { PathRules } from '../../engine/disk/disk';
import type { Filter } from '../../engine/filter';
import type { FileState } from '../../engine/results';
import { finalOutcome, verifyFolderAndMark } from '../../freshness/marking';
import { trackListings } from '../../freshness/tracking';
import { hasNothingToCheck, headlineOfFolder, notesOnFolder, signaturesIn } from '../../present/folder';
import { FolderRows, otherRowsOfFolder } from '../../present/panel/folder-rows';
import type { TableResult } from '../../present/panel/result';
import { notesOnSignatures } from '../../present/reports/sources';
import { keysUsedIn } from '../../present/signature';
import { DEFAULT_POLICY, type AuditPolicy, type FolderOutcome, type FolderSink, type Sink } from '../../verify';
import { baseName, unsavedFiles, unsavedNote } from '../documents';
import type { FileSystemContext, FileSystemContexts } from '../engines/file-system-context';
import { createHost } from '../checksum-document';
import { type ProgressContext } from '../messages';
import { rerunCommand } from '../panel/rerun';
import { describeFolder } from '../panel/inputs';
import type { TableItem } from '../panel/table-item';
import type { Services } from '../services';
import { chosenFilter, setting } from '../settings';
import { Timer } from '../timer';
import { offerToCreateChecksumFile } from './checksum-targets';

const REDRAW_MS = 250;

/** Checks whether the URI is a folder on a readable file system, and is not a bag. */
export async function isPlainFolder(fileSystems: FileSystemContexts, uri: vscode.Uri): Promise<boolean> {
  if (!fileSystems.isOnFileSystem(uri)) return false;
  const fileSystem = fileSystems.of(uri);
  return isFolderButNotBag(fileSystem.backend.disk, fileSystem.pathOf(uri));
}

export async function verifyFolderIntoPanel(
  services: Services,
  uri: vscode.Uri,
  isAudit: boolean,
): Promise<FolderOutcome | undefined> {
  const title = isAudit ? t('Audit of {0}', baseName(uri)) : baseName(uri);
  const heading = {
    uri,
    title,
    subtitle: describeFolder(uri),
    again: rerunCommand(isAudit ? 'auditChecksumFile' : 'verify', [uri]),
  };
  const table = services.panel.addTable(heading, 'verification');
  const outcome = await table.run((work) => fillTable(services, table, uri, isAudit, work));
  if (outcome && hasNothingToCheck(outcome)) offerToCreateChecksumFile(uri);
  return outcome;
}

/**
 * Verifies a folder and marks its files in the Explorer. `listings` holds the states that track which files the folder
 * contains.
 */
export async function verifyFolder(
  { fileSystems, keys }: Services,
  uri: vscode.Uri,
  isAudit: boolean,
  sink: FolderSink & Pick<Sink, 'onResults'>,
): Promise<{ outcome: FolderOutcome; listings: FileState[] }> {
  const fileSystem = fileSystems.of(uri);
  const path = fileSystem.pathOf(uri);
  const { backend, listings } = trackListings(fileSystem.rereadingBackend());
  const audit = auditPolicy(fileSystem);
  const target = { ...audit, kind: 'folder', path } as const;
  const policy = {
    ...DEFAULT_POLICY,
    trust: keys.trust,
    root: fileSystem.workspaceRootOf(path),
    audit: isAudit ? audit : undefined,
  };
  const found = await verifyFolderAndMark(createHost(fileSystem, backend), fileSystem.ledger, target, policy, sink);
  return { outcome: await finalOutcome(found), listings };
}

/** Builds the audit policy from the user's settings. */
export function auditPolicy(fileSystem: FileSystemContext): AuditPolicy & { readonly filter: Filter } {
  return {
    purpose: 'report',
    honourGitignore: setting('honourGitignore'),
    filter: chosenFilter(fileSystem.backend.disk.path),
  };
}

export function conclusionOfFolder(
  rules: PathRules,
  outcome: FolderOutcome,
): Pick<TableResult, 'verdict' | 'conclusion' | 'notes' | 'keysUsed'> {
  return {
    verdict: outcome.verdict,
    conclusion: headlineOfFolder(outcome),
    notes: [...notesOnFolder(rules, outcome), ...notesOnSignatures(outcome)],
    keysUsed: keysUsedIn(signaturesIn(outcome)),
  };
}

async function fillTable(
  services: Services,
  table: TableItem,
  uri: vscode.Uri,
  isAudit: boolean,
  work: ProgressContext,
): Promise<FolderOutcome> {
  const fileSystem = services.fileSystems.of(uri);
  const rules = fileSystem.backend.disk.path;
  const unsaved = unsavedFiles();
  const noteForPath = (path: string): string | undefined =>
    unsaved.size > 0 ? unsavedNote(fileSystem.uriOf(path), unsaved) : undefined;
  const redraw = new Timer(() => table.fill(0, table.rows.length));
  const { outcome, listings } = await verifyFolder(services, uri, isAudit, {
    ...work,
    onFound: (files) => table.replaceRows([], new FolderRows(rules, files, noteForPath)),
    onResults: () => redraw.throttle(REDRAW_MS),
  }).finally(() => {
    redraw.dispose();
    table.fill(0, table.rows.length);
  });

  const { files, dependencies, members } = outcome.evidence;
  const edited = members.flatMap(({ name, evidence }) =>
    noteForPath(evidence.report.path ?? '') === undefined
      ? []
      : t('{0} has unsaved changes. The saved version was used.', name),
  );
  const canConfirm = signaturesIn(outcome).some(({ status }) => status === 'unconfirmed' || status === 'unknownKey');
  const advice = canConfirm ? [t('To confirm a signer or add a key, verify the signed file by itself.')] : [];
  table.replaceRows(otherRowsOfFolder(rules, outcome), new FolderRows(rules, files, noteForPath));
  table.setDependencies(dependencies, listings);
  await table.checkForChanges(work.signal);
  const conclusion = conclusionOfFolder(rules, outcome);
  table.update({
    ...conclusion,
    notes: [...conclusion.notes, ...advice, ...edited],
    canAudit: !isAudit && outcome.evidence.coverage.unlisted.length > 0,
  });
  services.inline.refresh();
  services.statusBar.refresh();
  return outcome;
}
