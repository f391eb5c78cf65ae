import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { unique } from '../../common/collections';
import { formatCount } from '../../common/text';
import { readPasted } from '../../digests/pasted';
import { commonFolder, relativeName } from '../../engine/disk/disk';
import { describeLeftOut } from '../../engine/filter';
import type { FailedFile } from '../../engine/results';
import { findDuplicates, summarizeDuplicates } from '../../folders/duplicates';
import { findByDigest } from '../../folders/search';
import { trackReads } from '../../freshness/tracking';
import { failureRow } from '../../present/panel/rows';
import { attachFileState } from '../../present/panel/table-rows';
import type { PanelRow } from '../../present/panel/view';
import { rerunCommand, optionsIn } from '../panel/rerun';
import type { TableItem } from '../panel/table-item';
import { askForDigest, targetFolders } from '../pickers';
import type { Services } from '../services';
import { chosenFilter } from '../settings';
import { locateSelection } from './selected';

/** Finds duplicates across all the selected files and folders together. */
export async function findDuplicatesCommand({ fileSystems, panel }: Services, args: readonly unknown[]): Promise<void> {
  const uris = await targetFolders(args, t('Find Duplicates'));
  const { fileSystem, outermost, heading } = await locateSelection(fileSystems, uris);
  const title = t('Duplicates in {0}', heading.title);
  const table = panel.addTable({ ...heading, title, again: rerunCommand('findDuplicates', uris) }, 'duplicates');
  await table.run(async (work) => {
    const tracked = trackReads(fileSystem.rereadingBackend());
    const filter = chosenFilter(fileSystem.backend.disk.path);
    const { groups, skipped, leftOut } = await findDuplicates(tracked.backend, outermost, { ...work, filter });
    const rows = groups.flatMap(({ paths, size, digest }, group) =>
      paths.map((path) => ({ status: 'duplicate', group, path, size, digests: { blake3: digest } }) as const),
    );
    await showFoundFiles(table, tracked, fileSystem.pathOf(heading.uri), rows, skipped);
    const text = summarizeDuplicates(groups, skipped.length);
    table.update({ conclusion: { tone: 'quiet', text }, notes: describeLeftOut(leftOut) });
  });
}

/**
 * Searches the workspace for files with a given hash. A program may pass the hash as an argument; otherwise the user is
 * asked.
 */
export async function findByHash({ fileSystems, panel }: Services, args: readonly unknown[]): Promise<void> {
  const roots = vscode.workspace.workspaceFolders ?? [];
  if (roots.length === 0) throw new Error(t('Open a folder to search in first.'));
  const given = typeof args[0] === 'string' ? args[0] : optionsIn(args).hash;
  const hash = (given ?? (await askForDigest(t('Find the File with This Hash')))).trim();
  const expectation = readPasted(hash);
  if ('error' in expectation) throw new Error(expectation.error);

  for (const fileSystem of unique(roots.map(({ uri }) => fileSystems.of(uri)))) {
    const folders = fileSystem.workspaceFolders();
    const folder = commonFolder(fileSystem.backend.disk.path, folders);
    const uri = fileSystem.uriOf(folder);
    const table = panel.addTable(
      { uri, title: t('Search'), subtitle: hash, again: rerunCommand('findByHash', [uri], { hash }) },
      'search',
    );
    await table.run(async (work) => {
      const tracked = trackReads(fileSystem.rereadingBackend());
      const { matches, searched, skipped } = await findByDigest(tracked.backend, folders, expectation, work);
      const rows = matches.map(
        ({ path, size, algorithm, digest }) =>
          ({ status: 'ok', path, size, digests: { [algorithm.id]: digest } }) as const,
      );
      await showFoundFiles(table, tracked, folder, rows, skipped);
      const [first] = matches;
      const all = formatCount(searched);
      table.update({
        conclusion: first
          ? {
              tone: 'good',
              text: t(
                'Files found with this {2} hash: {0} ({1} searched).',
                formatCount(matches.length),
                all,
                first.algorithm.label,
              ),
            }
          : { tone: 'warning', text: t('None of the {0} files has this hash.', all) },
      });
    });
  }
}

async function showFoundFiles(
  table: TableItem,
  { backend, listings, files }: ReturnType<typeof trackReads>,
  folder: string,
  found: readonly (Omit<PanelRow, 'name'> & { readonly path: string })[],
  skipped: readonly FailedFile[],
): Promise<void> {
  const rules = backend.disk.path;
  table.replaceRows([
    ...found.map((row) =>
      attachFileState({ ...row, name: relativeName(rules, folder, row.path) }, files.get(row.path)),
    ),
    ...skipped.map((failure) => failureRow(rules, folder, failure)),
  ]);
  const withRows = new Set(found.map(({ path }) => path));
  table.setDependencies([], [...listings, ...[...files.values()].filter(({ path }) => !withRows.has(path))]);
  await table.checkForChanges();
}
