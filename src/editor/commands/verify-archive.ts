// The Verify Archive Contents command. It shows an archive's members in the same kind of table as a folder.
import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import { finalOutcome } from '../../freshness/marking';
import { isNamedAsArchive } from '../../engine/compressed-names';
import { FolderRows, otherRowsOfFolder } from '../../present/panel/folder-rows';
import { decideAll, DEFAULT_POLICY, verify, type Verdict, type VerdictWord } from '../../verify';
import { createHost } from '../checksum-document';
import { targetFiles } from '../pickers';
import type { Services } from '../services';
import { chosenFilter } from '../settings';
import { headingOfArchive } from './selected';
import { conclusionOfFolder } from './verify-folder';

export async function verifyArchiveCommand(services: Services, args: readonly unknown[]): Promise<VerdictWord> {
  const verdicts: Verdict[] = [];
  for (const uri of await targetFiles(args, t('Verify'), ({ path }) => isNamedAsArchive(path))) {
    const verdict = await verifyIntoPanel(services, uri);
    if (verdict === undefined) return 'incomplete';
    verdicts.push(verdict);
  }
  return decideAll(verdicts);
}

/**
 * Verifies one archive and shows the result. The archive gets no badge, because its contents cannot prove that it is
 * the file that was published.
 */
function verifyIntoPanel({ fileSystems, panel, keys }: Services, uri: vscode.Uri): Promise<Verdict | undefined> {
  const fileSystem = fileSystems.of(uri);
  const rules = fileSystem.backend.disk.path;
  const table = panel.addTable(headingOfArchive('verifyArchive', uri), 'verification');
  return table.run(async (work) => {
    const target = { kind: 'archive', path: fileSystem.pathOf(uri), filter: chosenFilter(rules) } as const;
    const outcome = await verify(
      createHost(fileSystem, fileSystem.backend),
      target,
      { ...DEFAULT_POLICY, trust: keys.trust },
      work,
    );
    table.replaceRows(otherRowsOfFolder(rules, outcome), new FolderRows(rules, outcome.evidence.files));
    table.setDependencies(outcome.evidence.dependencies);
    await table.checkForChanges(work.signal);
    const now = await finalOutcome(outcome);
    table.update({ ...conclusionOfFolder(rules, now), isOfArchive: true });
    return now.verdict;
  });
}
