// Notifies the user when saving a file makes its hash out of date in a page or a vendored crate.
import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { isInline } from '../../checksums/reading/entry';
import type { ChecksumList } from '../../checksums/reading/list';
import { filterInTurn } from '../../common/collections';
import { firstFew, formatCount, joinNotes } from '../../common/text';
import { nameStyleOf, readAtMost, relativeName } from '../../engine/disk/disk';
import { likeness, SameFiles } from '../../engine/disk/same-file';
import type { Backend } from '../../engine/engine';
import type { FileState } from '../../engine/results';
import { updateDigests, whyNotEditable } from '../../update/edits';
import { restoreLineEndings } from '../../update/line-endings';
import { rewritten } from '../../update/rewrite';
import { verify, type Row, type Source, selectNothing, type EntryTest } from '../../verify';
import { baseName, isSameUri, onDidDiscardChanges, openDocument } from '../documents';
import type { Place, Places } from '../engines/places';
import { editDocument } from '../inline/edits';
import { toRange } from '../inline/ranges';
import { hostOn, policyAt, targetAt, whereIs } from '../inline/source';
import { inBackground, inert, inform, warn } from '../messages';
import { setting } from '../settings';
import { Timer } from '../timer';
import { PinSearch } from './pin-search';

/** The most pages to parse for one saved file. */
const MOST_PARSED = 200;

interface Stale {
  readonly uri: vscode.Uri;
  readonly source: FileState;
  readonly report: Source;
  readonly rows: readonly Row[];
}

export class SaveNotice implements vscode.Disposable {
  private readonly search = new PinSearch();
  private readonly saved = new Map<string, vscode.Uri>();
  private readonly soon = new Timer(() => {
    const uris = [...this.saved.values()];
    this.saved.clear();
    for (const uri of uris)
      inBackground((this.queue = this.queue.catch(() => undefined).then(() => this.consider(uri))));
  });
  private queue = Promise.resolve();
  /**
   * The out-of-date hashes that were last reported for each file, so that repeated saves do not repeat the
   * notification.
   */
  private readonly told = new Map<string, string>();
  /** The saved files that each page mentions, by the page's URI. */
  private readonly mentioned = new Map<string, Map<string, vscode.Uri>>();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidSaveTextDocument(({ uri }) => {
      this.considerSoon(uri);
    }),
    // Check again, because the discarded changes may have contained the new hash.
    onDidDiscardChanges(({ uri }) => {
      for (const [path, file] of this.mentioned.get(uri.toString()) ?? []) {
        this.told.delete(path);
        this.considerSoon(file);
      }
    }),
  );

  constructor(private readonly places: Places) {}

  dispose(): void {
    for (const disposable of [this.listeners, this.soon, this.search]) disposable.dispose();
  }

  private considerSoon(uri: vscode.Uri): void {
    if (!setting('embedded.enabled') || !this.places.hasFiles(uri)) return;
    this.saved.set(uri.toString(), uri);
    this.soon.debounce(300);
  }

  private async consider(file: vscode.Uri): Promise<void> {
    const place = this.places.of(file);
    const { path, folder, root } = whereIs(place, file);
    if (root === undefined) return;
    const backend = place.confined(folder, setting('inline.budgetMiB') * 2 ** 20);
    const lists = (await this.search.listsFor(place, backend.disk, path, root)).slice(0, MOST_PARSED);
    for (const page of lists.map((list) => place.uriOf(list).toString()))
      this.mentioned.set(page, (this.mentioned.get(page) ?? new Map<string, vscode.Uri>()).set(path, file));
    const stale = await staleIn(place, backend, lists, path);
    const digests = stale.flatMap(({ uri, rows }) => rows.map(({ expected }) => `${uri.path} ${expected}`)).join();
    const isNews = digests !== (this.told.get(path) ?? '');
    const isInView = ({ uri }: Stale): boolean =>
      setting('inline.enabled') &&
      vscode.window.visibleTextEditors.some(({ document }) => isSameUri(document.uri, uri));
    if (stale.length === 0) this.told.delete(path);
    else if (isNews && !stale.every(isInView)) {
      this.told.set(path, digests);
      inBackground(tell(place, file, root, stale));
    }
  }
}

async function staleIn(place: Place, backend: Backend, lists: readonly string[], path: string): Promise<Stale[]> {
  const stale: Stale[] = [];
  const sameFiles = new SameFiles(backend.disk);
  const rules = backend.disk.path;
  const select = async ({ entries, embedding }: ChecksumList): Promise<EntryTest> => {
    const base = embedding?.base;
    if (base === undefined) return selectNothing();
    const namesakes = entries.filter(
      ({ name, extras }) => !extras?.pin?.skip && likeness(name).endsWith(likeness(rules.basename(path))),
    );
    const own = await filterInTurn(namesakes, ({ name }) => sameFiles.isSame(rules.resolve(base, name), path));
    // Also select the inline code, because it may need a policy hash that a fix would otherwise replace.
    const names = new Set(own.map(({ name }) => name));
    return (entry) => (isInline(entry) ? names.size > 0 : names.has(entry.name) && !entry.extras?.pin?.skip);
  };
  for (const uri of lists.map((list) => place.uriOf(list))) {
    const target = { ...(await targetAt(place, uri)), isUninvited: true, select };
    const { report } = (await verify(hostOn(place, backend), target, policyAt(place, uri, { isAutomatic: true })))
      .evidence;
    const rows = report.rows.filter(({ status, entry }) => status === 'mismatch' && !isInline(entry));
    if (rows.length > 0) stale.push({ uri, source: target.state, report, rows });
  }
  return stale;
}

async function tell(place: Place, file: vscode.Uri, root: string, stale: readonly Stale[]): Promise<void> {
  const [first] = stale;
  const [row] = first?.rows ?? [];
  if (!first || !row) return;
  const list = relativeName(place.backend.disk.path, root, place.pathOf(first.uri));
  const sentence =
    stale.length === 1
      ? t('{0} no longer matches its hash in {1}.', baseName(file), list)
      : t('{0} no longer matches its hash in {1} and {2} more.', baseName(file), list, formatCount(stale.length - 1));
  const restore = t('Restore {0} Line Endings', row.lineEndings ?? '');
  const update = t('Update the Hash');
  const show = t('Show');
  const chosen = await vscode.window.showWarningMessage(
    inert(joinNotes(sentence, row.note, first.report.list.embedding?.fixAdvice) ?? ''),
    ...(row.lineEndings ? [restore] : []),
    update,
    show,
  );
  if (chosen === restore) await restoreLineEndings(place.backend, row);
  else if (chosen === show)
    await vscode.window.showTextDocument(first.uri, { selection: toRange(row.entry.digestSpan) });
  else if (chosen === update)
    await updateIn(
      place,
      file,
      stale.map(({ uri }) => place.pathOf(uri)),
    );
}

/**
 * Updates the file's hash in each page. It reads everything again, because the notification may have been open for a
 * long time. A page with unsaved changes is edited but not saved.
 */
async function updateIn(place: Place, file: vscode.Uri, lists: readonly string[]): Promise<void> {
  const { disk } = place.backend;
  const left: string[] = [];
  for (const { uri, source, report, rows } of await staleIn(place, place.fresh(), lists, place.pathOf(file))) {
    const edits = updateDigests(report, rows);
    if (edits.length === 0 || whyNotEditable(report.list) !== undefined) left.push(baseName(uri));
    else if (openDocument(uri)?.isDirty) await editDocument(uri, report.list, edits);
    else {
      // Write directly to disk. The editor may format the page on save, which would break its other hashes.
      const bytes = await rewritten(
        await readAtMost(disk.read(source.path), Infinity),
        report.list,
        edits,
        nameStyleOf(disk.path),
      );
      await source.compare();
      if (source.isCurrent) await disk.replace(source.path, [bytes]);
      else left.push(baseName(uri));
    }
  }
  const unsaved = lists.map((list) => place.uriOf(list)).filter((uri) => openDocument(uri)?.isDirty);
  const [firstUnsaved] = unsaved;
  if (left.length > 0) warn(t('You need to replace the hash yourself in {0}.', firstFew(left)));
  if (firstUnsaved) {
    const show = {
      title: t('Show'),
      run: (): void => {
        inBackground(vscode.window.showTextDocument(firstUnsaved));
      },
    };
    warn(
      t(
        'Save {0} to finish. The new hash is in the editor, but the file on disk still has the old one.',
        firstFew(unsaved.map(baseName)),
      ),
      show,
    );
  } else if (left.length === 0) inform(t('The hash of {0} was updated.', baseName(file)));
}
