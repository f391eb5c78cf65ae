import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import { openArchive } from '../../archives';
import { groupBy, itemAt } from '../../common/collections';
import { yieldToEventLoop } from '../../common/pace';
import { formatCount, formatSize } from '../../common/text';
import { labelOf } from '../../digests/catalogue';
import { isNamedAsArchive } from '../../engine/compressed-names';
import { relativeName } from '../../engine/disk/disk';
import { needsNativeEngine, type Backend } from '../../engine/engine';
import { expandFolders } from '../../engine/expand';
import { describeLeftOut, namesLeftOut } from '../../engine/filter';
import { byteProgress } from '../../engine/progress';
import { describeNoValue, type FileState, type HashedFile } from '../../engine/results';
import { trackListings } from '../../freshness/tracking';
import { MAX_RECORDS } from '../../history/history';
import { failureRow } from '../../present/panel/rows';
import { attachFileState } from '../../present/panel/table-rows';
import { activeFile, unsavedFiles, unsavedNote } from '../documents';
import type { ProgressContext } from '../messages';
import { rerunCommand } from '../panel/rerun';
import { inputFor } from '../panel/inputs';
import type { TableItem } from '../panel/table-item';
import { pickFiles, selectedUris, targetFiles, targetFolders } from '../pickers';
import type { Services } from '../services';
import { chosenAlgorithms, chosenFilter } from '../settings';
import { headingOfArchive, locateSelection, type PathSelection } from './selected';

/** Hashes the selection. A single file is shown as a card, and a folder or several files as a table. */
export async function hashFile(services: Services, args: readonly unknown[]): Promise<void> {
  const { fileSystems } = services;
  const given = [...selectedUris(args), ...(args[0] ? [] : [activeFile() ?? []].flat())];
  const uris = given.length > 0 ? given : await pickFiles(t('Hash'), { many: true });
  const byPlace = groupBy(uris, (uri) => (fileSystems.isOnFileSystem(uri) ? fileSystems.of(uri) : undefined));
  await Promise.all(
    [...byPlace].map(([fileSystem, own]) => (fileSystem ? hashOnDisk(services, own) : hashAsCards(services, own))),
  );
}

export async function hashFolderCommand(services: Services, args: readonly unknown[]): Promise<void> {
  const uris = await targetFolders(args, t('Hash'));
  await hashFile(services, [uris[0], uris]);
}

async function hashAsCards({ panel, fileSystems }: Services, uris: readonly vscode.Uri[]): Promise<void> {
  const inputs = await Promise.all(uris.map((uri) => inputFor(fileSystems, uri)));
  await Promise.all(inputs.reverse().map((input) => panel.addCard(input).ensureHashes()));
}

async function hashOnDisk(services: Services, uris: readonly vscode.Uri[]): Promise<void> {
  const selected = await locateSelection(services.fileSystems, uris);
  if (selected.paths.length === 1 && selected.folders.length === 0) return hashAsCards(services, uris.slice(0, 1));
  const table = services.panel.addTable({ ...selected.heading, again: rerunCommand('hashFile', uris) }, 'hashes');
  await table.run((work) => hashFiles(services, table, selected, work));
}

export async function hashArchiveCommand(services: Services, args: readonly unknown[]): Promise<void> {
  const uris = await targetFiles(args, t('Hash'), (uri) => isNamedAsArchive(uri.path));
  for (const uri of uris) {
    const fileSystem = services.fileSystems.of(uri);
    const path = fileSystem.pathOf(uri);
    const table = services.panel.addTable(headingOfArchive('hashArchive', uri), 'hashes');
    table.update({ isOfArchive: true });
    await table.run(async (work) => {
      const state = await fileSystem.ledger.observe(path);
      const archive = await openArchive(fileSystem.backend, path, chosenAlgorithms(), work);
      const source = { backend: archive, dependencies: [state], listings: [] };
      await fillTable(table, source, { fileSystem, folder: path, outermost: [path] }, { signal: work.signal });
    });
  }
}

async function hashFiles(
  { recent }: Services,
  table: TableItem,
  selected: PathSelection,
  work: ProgressContext,
): Promise<void> {
  const { fileSystem } = selected;
  const hashed = await fillTable(
    table,
    { ...trackListings(fileSystem.rereadingBackend()), dependencies: [] },
    selected,
    work,
  );
  // Do not record a large folder, because it would push everything else out of the history.
  if (hashed.length <= MAX_RECORDS / 5)
    recent.add(hashed.map((file) => ({ uri: fileSystem.uriOf(file.path), hashed: file })));
}

/** Where the files come from, and the file states that the whole table depends on. */
interface FileSource {
  readonly backend: Backend;
  readonly dependencies: FileState[];
  readonly listings: FileState[];
}

async function fillTable(
  table: TableItem,
  { backend, dependencies, listings }: FileSource,
  { fileSystem, folder, outermost }: Pick<PathSelection, 'fileSystem' | 'folder' | 'outermost'>,
  { signal, onProgress }: Pick<ProgressContext, 'signal'> & Partial<ProgressContext>,
): Promise<HashedFile[]> {
  const { engine, disk } = backend;
  const { files, skipped, leftOut } = await expandFolders(backend, outermost, {
    signal,
    filter: chosenFilter(disk.path),
  });
  const lacking = await engine.lacks(chosenAlgorithms());
  const algorithms = chosenAlgorithms().filter((id) => !lacking.includes(id));
  table.update({
    algorithms,
    workSize: files.reduce((sum, { size }) => sum + size, 0),
    notes: [
      ...lacking.map((id) => needsNativeEngine(labelOf(id))),
      ...describeLeftOut(namesLeftOut(disk.path, folder, leftOut)),
    ],
  });
  table.replaceRows(skipped.map((failure) => failureRow(disk.path, folder, failure)));

  const progress = byteProgress(files, onProgress);
  const unsaved = unsavedFiles();
  const total = { files: 0, size: 0 };
  const results = await engine.hashFiles(
    files.map(({ path }) => path),
    algorithms,
    {
      signal,
      onProgress: progress.onProgress,
      onFile(index, result) {
        progress.onFile?.(index, result);
        if (result.error) {
          table.add(failureRow(disk.path, folder, result, 'unreadable'));
          return;
        }
        const { path, size, digests, noValue, state } = result;
        total.files++;
        total.size += size;
        let note = noValue && describeNoValue(itemAt(Object.values(noValue), 0));
        if (unsaved.size > 0) note ??= unsavedNote(fileSystem.uriOf(path), unsaved);
        const name = relativeName(disk.path, folder, path);
        table.add(attachFileState({ status: 'hashed', name, path, size, digests, note }, state));
      },
    },
  );
  await yieldToEventLoop();
  table.setDependencies(dependencies, listings);
  await yieldToEventLoop();
  await table.checkForChanges(signal);

  const failures = skipped.length + results.length - total.files;
  const size = formatSize(total.size);
  const text =
    total.files === 1 ? t('1 file hashed, {0}', size) : t('{0} files hashed, {1}', formatCount(total.files), size);
  table.update({
    conclusion:
      failures > 0
        ? { tone: 'warning', text: `${text} · ${t('{0} skipped', formatCount(failures))}` }
        : { tone: 'quiet', text },
  });
  return results.filter((result): result is HashedFile => !result.error);
}
