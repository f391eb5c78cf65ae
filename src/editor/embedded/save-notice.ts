// Notifies the user when saving a file makes its hash out of date in a page or a vendored crate.
import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { isInline } from '../../checksums/reading/entry';
import type { ChecksumList } from '../../checksums/reading/list';
import { filterAsync } from '../../common/collections';
import { firstFew, formatCount, joinNotes } from '../../common/text';
import { nameStyleOf, readAtMost, relativeName } from '../../engine/disk/disk';
import { foldedPathKey, SameFiles } from '../../engine/disk/same-file';
import type { Backend } from '../../engine/engine';
import type { FileState } from '../../engine/results';
import { updateDigests, whyNotEditable } from '../../update/edits';
import { restoreLineEndings } from '../../update/line-endings';
import { applyEditsToBytes } from '../../update/rewrite';
import { verify, type Row, type Source, selectNothing, type EntryTest } from '../../verify';
import { baseName, isSameUri, onDidDiscardChanges, findOpenDocument } from '../documents';
import type { FileSystemContext, FileSystemContexts } from '../engines/file-system-context';
import { editDocument } from '../inline/edits';
import { toRange } from '../inline/ranges';
import { createHost, policyAt, targetAt, locationOf } from '../checksum-document';
import { inBackground, escapeNotification, showInfo, showWarning } from '../messages';
import { setting } from '../settings';
import { Timer } from '../timer';
import { PinSearch } from './pin-search';

/** The most pages to parse for one saved file. */
const MAX_PARSED_PAGES = 200;

interface StalePage {
  readonly uri: vscode.Uri;
  readonly source: FileState;
  readonly report: Source;
  readonly rows: readonly Row[];
}

export class SaveNotice implements vscode.Disposable {
  private readonly search = new PinSearch();
  private readonly saved = new Map<string, vscode.Uri>();
  private readonly checkTimer = new Timer(() => {
    const uris = [...this.saved.values()];
    this.saved.clear();
    for (const uri of uris)
      inBackground((this.queue = this.queue.catch(() => undefined).then(() => this.checkSavedFile(uri))));
  });
  private queue = Promise.resolve();
  /**
   * The out-of-date hashes that were last reported for each file, so that repeated saves do not repeat the
   * notification.
   */
  private readonly lastReported = new Map<string, string>();
  /** The saved files that each page mentions, by the page's URI. */
  private readonly mentioned = new Map<string, Map<string, vscode.Uri>>();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidSaveTextDocument(({ uri }) => {
      this.scheduleCheck(uri);
    }),
    // Check again, because the discarded changes may have contained the new hash.
    onDidDiscardChanges(({ uri }) => {
      for (const [path, file] of this.mentioned.get(uri.toString()) ?? []) {
        this.lastReported.delete(path);
        this.scheduleCheck(file);
      }
    }),
  );

  constructor(private readonly fileSystems: FileSystemContexts) {}

  dispose(): void {
    for (const disposable of [this.listeners, this.checkTimer, this.search]) disposable.dispose();
  }

  private scheduleCheck(uri: vscode.Uri): void {
    if (!setting('embedded.enabled') || !this.fileSystems.isOnFileSystem(uri)) return;
    this.saved.set(uri.toString(), uri);
    this.checkTimer.debounce(300);
  }

  private async checkSavedFile(file: vscode.Uri): Promise<void> {
    const fileSystem = this.fileSystems.of(file);
    const { path, folder, root } = locationOf(fileSystem, file);
    if (root === undefined) return;
    const backend = fileSystem.confinedBackend(folder, setting('inline.budgetMiB') * 2 ** 20);
    const lists = (await this.search.findFilesWithHashOf(fileSystem, backend.disk, path, root)).slice(
      0,
      MAX_PARSED_PAGES,
    );
    for (const page of lists.map((list) => fileSystem.uriOf(list).toString()))
      this.mentioned.set(page, (this.mentioned.get(page) ?? new Map<string, vscode.Uri>()).set(path, file));
    const stale = await findStalePages(fileSystem, backend, lists, path);
    const digests = stale.flatMap(({ uri, rows }) => rows.map(({ expected }) => `${uri.path} ${expected}`)).join();
    const isNew = digests !== (this.lastReported.get(path) ?? '');
    const isInView = ({ uri }: StalePage): boolean =>
      setting('inline.enabled') &&
      vscode.window.visibleTextEditors.some(({ document }) => isSameUri(document.uri, uri));
    if (stale.length === 0) this.lastReported.delete(path);
    else if (isNew && !stale.every(isInView)) {
      this.lastReported.set(path, digests);
      inBackground(notifyStaleHashes(fileSystem, file, root, stale));
    }
  }
}

async function findStalePages(
  fileSystem: FileSystemContext,
  backend: Backend,
  lists: readonly string[],
  path: string,
): Promise<StalePage[]> {
  const stale: StalePage[] = [];
  const sameFiles = new SameFiles(backend.disk);
  const rules = backend.disk.path;
  const select = async ({ entries, embedding }: ChecksumList): Promise<EntryTest> => {
    const base = embedding?.base;
    if (base === undefined) return selectNothing();
    const sameNameEntries = entries.filter(
      ({ name, extras }) => !extras?.pin?.skip && foldedPathKey(name).endsWith(foldedPathKey(rules.basename(path))),
    );
    const own = await filterAsync(sameNameEntries, ({ name }) => sameFiles.isSame(rules.resolve(base, name), path));
    // Also select the inline code, because it may need a policy hash that a fix would otherwise replace.
    const names = new Set(own.map(({ name }) => name));
    return (entry) => (isInline(entry) ? names.size > 0 : names.has(entry.name) && !entry.extras?.pin?.skip);
  };
  for (const uri of lists.map((list) => fileSystem.uriOf(list))) {
    const target = { ...(await targetAt(fileSystem, uri)), isEmbeddedOnly: true, select };
    const { report } = (
      await verify(createHost(fileSystem, backend), target, policyAt(fileSystem, uri, { isAutomatic: true }))
    ).evidence;
    const rows = report.rows.filter(({ status, entry }) => status === 'mismatch' && !isInline(entry));
    if (rows.length > 0) stale.push({ uri, source: target.state, report, rows });
  }
  return stale;
}

async function notifyStaleHashes(
  fileSystem: FileSystemContext,
  file: vscode.Uri,
  root: string,
  stale: readonly StalePage[],
): Promise<void> {
  const [first] = stale;
  const [row] = first?.rows ?? [];
  if (!first || !row) return;
  const list = relativeName(fileSystem.backend.disk.path, root, fileSystem.pathOf(first.uri));
  const sentence =
    stale.length === 1
      ? t('{0} no longer matches its hash in {1}.', baseName(file), list)
      : t('{0} no longer matches its hash in {1} and {2} more.', baseName(file), list, formatCount(stale.length - 1));
  const restore = t('Restore {0} Line Endings', row.lineEndings ?? '');
  const update = t('Update the Hash');
  const show = t('Show');
  const chosen = await vscode.window.showWarningMessage(
    escapeNotification(joinNotes(sentence, row.note, first.report.list.embedding?.fixAdvice) ?? ''),
    ...(row.lineEndings ? [restore] : []),
    update,
    show,
  );
  if (chosen === restore) await restoreLineEndings(fileSystem.backend, row);
  else if (chosen === show)
    await vscode.window.showTextDocument(first.uri, { selection: toRange(row.entry.digestSpan) });
  else if (chosen === update)
    await updateIn(
      fileSystem,
      file,
      stale.map(({ uri }) => fileSystem.pathOf(uri)),
    );
}

/**
 * Updates the file's hash in each page. It reads everything again, because the notification may have been open for a
 * long time. A page with unsaved changes is edited but not saved.
 */
async function updateIn(fileSystem: FileSystemContext, file: vscode.Uri, lists: readonly string[]): Promise<void> {
  const { disk } = fileSystem.backend;
  const left: string[] = [];
  for (const { uri, source, report, rows } of await findStalePages(
    fileSystem,
    fileSystem.rereadingBackend(),
    lists,
    fileSystem.pathOf(file),
  )) {
    const edits = updateDigests(report, rows);
    if (edits.length === 0 || whyNotEditable(report.list) !== undefined) left.push(baseName(uri));
    else if (findOpenDocument(uri)?.isDirty) await editDocument(uri, report.list, edits);
    else {
      // Write directly to disk. The editor may format the page on save, which would break its other hashes.
      const bytes = await applyEditsToBytes(
        await readAtMost(disk.read(source.path), Infinity),
        report.list,
        edits,
        nameStyleOf(disk.path),
      );
      await source.checkForChanges();
      if (source.isCurrent) await disk.replace(source.path, [bytes]);
      else left.push(baseName(uri));
    }
  }
  const unsaved = lists.map((list) => fileSystem.uriOf(list)).filter((uri) => findOpenDocument(uri)?.isDirty);
  const [firstUnsaved] = unsaved;
  if (left.length > 0) showWarning(t('You need to replace the hash yourself in {0}.', firstFew(left)));
  if (firstUnsaved) {
    const show = {
      title: t('Show'),
      run: (): void => {
        inBackground(vscode.window.showTextDocument(firstUnsaved));
      },
    };
    showWarning(
      t(
        'Save {0} to finish. The new hash is in the editor, but the file on disk still has the old one.',
        firstFew(unsaved.map(baseName)),
      ),
      show,
    );
  } else if (left.length === 0) showInfo(t('The hash of {0} was updated.', baseName(file)));
}
