import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { itemAt } from '../../common/collections';
import { checkAllForChanges } from '../../freshness/ledger';
import { finalOutcome, markFile } from '../../freshness/marking';
import { treeBeside } from '../../integrity/tree-files';
import { viewOfFile } from '../../present/file';
import { checkResultOf } from '../../present/panel/check';
import type { Check } from '../../present/panel/result';
import type { SignedDigestCache } from '../../signatures/signed-data';
import { actualDigestOf, DEFAULT_POLICY, doneOf, verify } from '../../verify';
import type { FileOutcome, Sink, VerdictWord } from '../../verify';
import { baseName, parentOf, unsavedNote } from '../documents';
import { createHost } from '../checksum-document';
import { showError } from '../messages';
import { rerunCommand, optionsIn } from '../panel/rerun';
import { describeFolder, inputFor } from '../panel/inputs';
import type { PanelItem } from '../panel/panel-item';
import { askForDigest, askForDigestOrFile, pickFiles, targetFile } from '../pickers';
import type { Services } from '../services';
import { commonFileSystemOf } from './selected';
import { locateDamageCommand } from './trees';
import { verifyChecksumFile } from './verify-checksum-file';
import { classifyTarget } from './verify-kind';

const VERDICT_ON_DAMAGE = { intact: 'ok', damaged: 'failed', treeDamaged: 'failed', unknown: 'incomplete' } as const;

/** Verifies a file against a hash. A program may pass the hash as the second argument; otherwise the user is asked. */
export async function verifyHash(services: Services, args: readonly unknown[]): Promise<VerdictWord> {
  const uri = await targetFile(args, t('Verify'));
  const hash = typeof args[1] === 'string' ? args[1] : await askForDigest(t('Verify {0}', baseName(uri)));
  return verifyAgainst(services, uri, hash);
}

/**
 * Verifies a file against one checksum file. A program may pass that file's URI, as a string, in the `checksumFile`
 * property of the third argument.
 */
export async function verifyAgainstChecksumFile(services: Services, args: readonly unknown[]): Promise<VerdictWord> {
  const uri = await targetFile(args, t('Verify'));
  if (!services.fileSystems.isOnFileSystem(uri)) throw new Error(t('Save the file first.'));
  const given = optionsIn(args).checksumFile;
  const title = t('Choose the checksum file for {0}', baseName(uri));
  const chosen =
    given === undefined
      ? itemAt(await pickFiles(t('Verify'), { title, near: parentOf(uri) }), 0)
      : vscode.Uri.parse(given);
  commonFileSystemOf(services.fileSystems, [uri, chosen]);
  return verifyIntoPanel(services, uri, chosen);
}

/**
 * Verifies one file or folder with the checksum files and signatures that are found for it. If there are none, it asks
 * for a hash.
 */
export async function verifyOne(services: Services, uri: vscode.Uri): Promise<VerdictWord | undefined> {
  const kind = services.fileSystems.isOnFileSystem(uri) ? await classifyTarget(services, uri) : 'unlisted';
  if (kind === 'unlisted') return askAndVerify(services, uri);
  if (kind === 'folder' || kind === 'checksumFile') return (await verifyChecksumFile(services, [uri]))?.verdict;
  if (kind === 'tree') return VERDICT_ON_DAMAGE[(await locateDamageCommand(services, [uri]))?.verdict ?? 'unknown'];
  return verifyIntoPanel(services, uri, undefined);
}

async function askAndVerify(services: Services, uri: vscode.Uri): Promise<VerdictWord> {
  const title = t('No checksum file was found that lists {0}', baseName(uri));
  const hash = services.fileSystems.isOnFileSystem(uri) ? await askForDigestOrFile(title) : await askForDigest(title);
  return hash === undefined ? verifyAgainstChecksumFile(services, [uri]) : verifyAgainst(services, uri, hash);
}

async function verifyIntoPanel(
  services: Services,
  uri: vscode.Uri,
  against: vscode.Uri | undefined,
): Promise<VerdictWord> {
  const { panel, fileSystems } = services;
  const name = baseName(uri);
  const repeat = against
    ? rerunCommand('verifyAgainst', [uri], { checksumFile: against.toString() })
    : rerunCommand('verify', [uri]);
  const item = panel.addCheck({ uri, title: name, subtitle: describeFolder(uri), again: repeat });
  const options = { against: against && fileSystems.of(uri).pathOf(against) };
  const onSearchByContent = (): void => {
    item.update({
      notes: [t("No checksum file lists this file name. Looking for the file's hash under other names…")],
    });
  };
  const run = (mayUseCache: boolean): Promise<FileOutcome | undefined> =>
    item.run(async (work) => {
      const outcome = await verifyFile(services, uri, { ...work, onSearchByContent }, { ...options, mayUseCache });
      await showOutcome(services, item, uri, outcome);
      return outcome;
    });
  const outcome = await run(false);
  if (!outcome) return 'incomplete';
  const view = viewOfFile(outcome);
  if (view.decidedBy === 'nothing' && view.notes.length === 0) {
    panel.remove(item);
    return askAndVerify(services, uri);
  }
  const signatures = [...doneOf(outcome.evidence.sources).map(({ signature }) => signature), view.signature];
  if (signatures.some(({ signers }) => signers.length > 0)) item.recheck = () => run(true);
  return finishVerification(services, name, (await finalOutcome(outcome)).verdict);
}

/**
 * Verifies one file and marks it in the Explorer. Set `mayUseCache` only when checking again after a key has changed.
 */
export async function verifyFile(
  { fileSystems, keys }: Services,
  uri: vscode.Uri,
  sink: Sink,
  { mayUseCache = false, against }: { mayUseCache?: boolean; against?: string | undefined } = {},
): Promise<FileOutcome> {
  const fileSystem = fileSystems.of(uri);
  const recording: SignedDigestCache = {
    get: () => undefined,
    set: (...known) => fileSystem.signedDigests.set(...known),
  };
  const host = mayUseCache
    ? { ...createHost(fileSystem, fileSystem.cachedBackend()), digests: fileSystem.signedDigests }
    : { ...createHost(fileSystem, fileSystem.rereadingBackend()), digests: recording };
  const path = fileSystem.pathOf(uri);
  const policy = { ...DEFAULT_POLICY, trust: keys.trust, root: fileSystem.workspaceRootOf(path) };
  const outcome = await verify(host, { kind: 'file', path, against }, policy, sink);
  await checkAllForChanges(outcome.evidence.dependencies);
  markFile(fileSystem.ledger, outcome);
  return outcome;
}

/**
 * Finishes a verification by refreshing the other views. It shows a notification only for a failure while the panel is
 * hidden, because a notification cannot be retracted when the result changes.
 */
export function finishVerification(
  { inline, statusBar, panel }: Services,
  name: string,
  verdict: VerdictWord,
): VerdictWord {
  if (verdict === 'failed' && !panel.view?.isVisible)
    showError(t('Verification failed for {0}. The Hashwright panel has the details.', name));
  inline.refresh();
  statusBar.refresh();
  return verdict;
}

async function showOutcome(
  { fileSystems, recent }: Services,
  item: PanelItem<Check>,
  uri: vscode.Uri,
  outcome: FileOutcome,
): Promise<void> {
  const fileSystem = fileSystems.of(uri);
  const view = viewOfFile(outcome);
  const { row, signature, sourceName, decidedBy, path } = view;
  const hasTree =
    row?.status === 'mismatch' && (await treeBeside(fileSystem.backend.disk, fileSystem.pathOf(uri))) !== undefined;
  const notes = [...view.notes, unsavedNote(uri) ?? []].flat();
  if (decidedBy === 'checksumFile' && path !== undefined && unsavedNote(fileSystem.uriOf(path)) !== undefined)
    notes.push(t('{0} has unsaved changes. The saved version was used.', sourceName));
  item.setDependencies(outcome.evidence.dependencies);
  item.showSignature(signature);
  item.update({ size: row?.file?.size, notes, hasTree, result: checkResultOf(view) });
  if (row?.file && !row.isUnpacked && actualDigestOf(row) !== undefined) recent.add([{ uri, hashed: row.file }]);
}

async function verifyAgainst(services: Services, uri: vscode.Uri, hash: string): Promise<VerdictWord> {
  const card = services.panel.addCard(await inputFor(services.fileSystems, uri), {
    expected: hash,
    isVerification: true,
  });
  await card.ensureHashes();
  return finishVerification(
    services,
    baseName(uri),
    card.result.phase === 'done' ? await card.verdict() : 'incomplete',
  );
}
