// The Verify command, for any selection. Several files produce one table and one verdict.
import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import { resolveBagDeclaration } from '../../checksums/embedded/bag-files';
import { itemAt, unique } from '../../common/collections';
import { messageOf } from '../../common/errors';
import { eachLimited } from '../../common/pace';
import { relativeName } from '../../engine/disk/disk';
import type { FileState } from '../../engine/results';
import { finalOutcome, verifyAndMark } from '../../freshness/marking';
import { viewOfFile } from '../../present/file';
import { signaturesIn } from '../../present/folder';
import { conclusionOfSelection, rowOfChecksumFile, rowOfFile, rowOfFolder } from '../../present/panel/selection';
import type { PanelRow } from '../../present/panel/view';
import { keysUsedIn } from '../../present/signature';
import type { SignatureResult } from '../../signatures/signature';
import { decideAll, requireRead, type ResultTable, type Sink, type Verdict, type VerdictWord } from '../../verify';
import { createHost, policyAt, targetAt } from '../checksum-document';
import { rerunCommand } from '../panel/rerun';
import { targetFiles } from '../pickers';
import type { Services } from '../services';
import { resolveSignedFiles } from './checksum-targets';
import { locateSelection, type PathSelection } from './selected';
import { finishVerification, verifyFile, verifyOne } from './verify-file';
import { isPlainFolder, verifyFolder } from './verify-folder';
import { classifyTarget } from './verify-kind';

const MAX_CONCURRENT_FILES = 4;

interface VerifiedItem {
  readonly row: PanelRow;
  readonly verdict: Verdict;
  readonly signatures: readonly SignatureResult[];
  /** The file states that the row depends on, other than the one that is attached to the row. */
  readonly dependencies: readonly FileState[];
}

export async function verifyCommand(services: Services, args: readonly unknown[]): Promise<VerdictWord | undefined> {
  const { fileSystems, panel } = services;
  const chosen = await targetFiles(args, t('Verify'));
  const uris = (await Promise.all(chosen.map((uri) => resolveSignedFiles(fileSystems, uri)))).flat();
  if (unique(uris.map(String)).length === 1) return verifyOne(services, itemAt(uris, 0));

  const selected = await locateSelection(fileSystems, uris);
  const table = panel.addTable({ ...selected.heading, again: rerunCommand('verify', chosen) }, 'selection');
  const verdict = await table.run(async ({ signal, onProgress }) => {
    const all: VerifiedItem[] = [];
    const fractions = new Map<string, number>();
    let done = 0;
    await eachLimited(selected.paths, MAX_CONCURRENT_FILES, async (path) => {
      const advance = (fraction: number): void => {
        done += fraction - (fractions.get(path) ?? 0);
        fractions.set(path, fraction);
        onProgress(done / selected.paths.length);
      };
      const verified = await verifyPath(services, selected, path, { signal, onProgress: advance });
      all.push(verified);
      table.add(verified.row);
      advance(1);
    });
    table.setDependencies(uniqueStates(all.flatMap(({ dependencies }) => dependencies)));
    await table.checkForChanges(signal);
    const signatures = all.flatMap((verified) => verified.signatures);
    const verdict = decideAll(all.map((verified) => verified.verdict));
    table.update({
      verdict,
      conclusion: conclusionOfSelection(verdict, [...table.rows.original], signatures),
      keysUsed: keysUsedIn(signatures),
    });
    return verdict;
  });
  return finishVerification(services, selected.heading.title, verdict ?? 'incomplete');
}

function uniqueStates(states: readonly FileState[]): FileState[] {
  return [...new Map(states.map((state) => [`${state.path}\0${state.stamp}`, state])).values()];
}

/** Verifies one selected path. If it cannot be verified, its row gives the reason. */
async function verifyPath(
  services: Services,
  { fileSystem, folder }: PathSelection,
  path: string,
  sink: Sink,
): Promise<VerifiedItem> {
  const { disk } = fileSystem.backend;
  const name = relativeName(disk.path, folder, path) || disk.path.basename(path);
  const uri = fileSystem.uriOf(path);
  try {
    if (await isPlainFolder(services.fileSystems, uri)) return await verifyWholeFolder(services, uri, name, sink);
    const kind = await classifyTarget(services, uri);
    if (kind === 'checksumFile' || kind === 'folder')
      return await verifyOneChecksumFile(
        services,
        fileSystem.uriOf(await resolveBagDeclaration(disk, path)),
        name,
        sink,
      );
    const outcome = await verifyFile(services, uri, sink);
    const dependencies = outcome.evidence.dependencies.filter((state) => state.path !== path);
    const signatures = [viewOfFile(outcome).signature];
    return { row: rowOfFile(name, outcome), verdict: (await finalOutcome(outcome)).verdict, signatures, dependencies };
  } catch (error) {
    sink.signal?.throwIfAborted();
    const row: PanelRow = { status: 'unchecked', name, path, note: messageOf(error) };
    return { row, verdict: decideAll([]), signatures: [], dependencies: [] };
  }
}

async function verifyWholeFolder(services: Services, uri: vscode.Uri, name: string, sink: Sink): Promise<VerifiedItem> {
  const { outcome, listings } = await verifyFolder(services, uri, false, sink);
  const { dependencies, files } = outcome.evidence;
  return {
    row: rowOfFolder(name, outcome),
    verdict: outcome.verdict,
    signatures: signaturesIn(outcome),
    dependencies: [...listings, ...dependencies, ...files.members.flatMap(({ rows }) => statesOf(rows))],
  };
}

async function verifyOneChecksumFile(
  { fileSystems, keys }: Services,
  uri: vscode.Uri,
  name: string,
  sink: Sink,
): Promise<VerifiedItem> {
  const fileSystem = fileSystems.of(uri);
  const target = await targetAt(fileSystem, uri);
  const policy = policyAt(fileSystem, uri, { trust: keys.trust });
  const found = await verifyAndMark(
    createHost(fileSystem, fileSystem.rereadingBackend()),
    fileSystem.ledger,
    target,
    policy,
    sink,
  );
  const outcome = await finalOutcome(requireRead(found), target.state);
  const { report, dependencies } = outcome.evidence;
  return {
    row: rowOfChecksumFile(name, fileSystem.pathOf(uri), outcome),
    verdict: outcome.verdict,
    signatures: [report.signature],
    dependencies: [target.state, ...dependencies, ...statesOf(report.rows)],
  };
}

function statesOf(rows: ResultTable): FileState[] {
  return [...rows].flatMap(({ file }) => file?.state ?? []);
}
