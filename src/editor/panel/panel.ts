import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { unique } from '../../common/collections';
import { ALGORITHMS, labelOf } from '../../digests/catalogue';
import { compareWithExpected } from '../../present/panel/card';
import type {
  RerunCommand,
  Card,
  Check,
  DamageMap,
  DisplayOptions,
  PanelResult,
  TableResult,
} from '../../present/panel/result';
import type { FromPanel, PanelSettings, ToPanel } from '../../webview/messages';
import { onWindowFocus } from '../documents';
import type { FileSystemContexts } from '../engines/file-system-context';
import { inBackground, reportFailure } from '../messages';
import type { RecentHashes } from '../recent';
import { chosenAlgorithms, isUpperCase, onSettingChange } from '../settings';
import { Timer } from '../timer';
import type { TrustedKeys } from '../trusted-keys';
import { CardItem, newCard, type CardInput } from './card-item';
import { DroppedFiles } from './dropped';
import { fileInput, folderInput } from './inputs';
import { newResult, PanelItem, type PanelHost, type ItemSubject } from './panel-item';
import { restoreItem, toStored } from './restoring';
import { confirmStop } from './stopping';
import { MAX_STORED_ROWS, PanelStorage } from './storage';
import { TableItem } from './table-item';
import { PanelView } from './webview-host';

/** The most items to keep. Beyond this, the oldest finished items are removed. */
const MAX_ITEMS = 100;

/** Describes a new panel item. `uri` is the file or folder that the item is about. */
export interface ItemHeading {
  readonly uri: vscode.Uri;
  readonly title: string;
  readonly subtitle: string;
  readonly again: RerunCommand | undefined;
}

/** Manages the panel's items, which are ordered newest first. */
export class Panel implements PanelHost, vscode.Disposable {
  items: PanelItem[] = [];
  view: PanelView | undefined;
  readonly dropped = new DroppedFiles((message) => this.post(message));
  private readonly storage: PanelStorage;
  private readonly saving = new Timer(() => inBackground(this.store()));
  private readonly reviewing = new Timer(() => {
    for (const item of this.items) item.updateFreshness();
  });
  private readonly subscriptions: vscode.Disposable;
  private isDisposed = false;
  /**
   * Set once the panel has been opened. It resolves when the saved items have been restored, and nothing is saved
   * before then.
   */
  private restoring: Promise<void> | undefined;

  constructor(
    private readonly context: vscode.ExtensionContext,
    readonly fileSystems: FileSystemContexts,
    private readonly recent: RecentHashes,
    private readonly keys: TrustedKeys,
    private readonly handleRequest: (panel: Panel, request: FromPanel) => Promise<void>,
  ) {
    this.storage = new PanelStorage(
      fileSystems,
      vscode.Uri.joinPath(context.storageUri ?? context.globalStorageUri, 'panel'),
    );
    const applySettings = (): void => {
      this.post({ type: 'settings', settings: currentSettings() });
      for (const card of this.cards()) card.setAlgorithms(chosenAlgorithms());
      for (const item of this.items) item.publish();
    };
    this.subscriptions = vscode.Disposable.from(
      onSettingChange('algorithms', applySettings),
      onSettingChange('hexCase', applySettings),
      onWindowFocus(() => this.checkVisibleForChanges()),
      fileSystems.onDidChangeFileState(() => {
        this.reviewing.throttle(15);
      }),
      fileSystems.onDidTouch(({ fileSystem, path }) => {
        for (const item of this.items) item.onFileEvent(fileSystem, path);
      }),
      keys.onDidChange(() => {
        inBackground(this.onKeysChanged(this.items));
      }),
      this.reviewing,
      this.saving,
    );
  }

  get display(): DisplayOptions {
    return { isUpperCase: isUpperCase(), locale: vscode.l10n.bundle ? vscode.env.language : 'en' };
  }

  show(takesFocus = false): void {
    if (!this.view) {
      // The editor does not restore a tab that was hidden during a reload. The new panel replaces that tab and takes
      // over its results.
      const dormant = this.restoring ? [] : PanelView.unrestoredTabs();
      this.attach(PanelView.createPanel(dormant[0]?.group.viewColumn));
      this.restoring ??= dormant.length > 0 ? this.restoreItems() : Promise.resolve();
      if (dormant.length > 0) inBackground(vscode.window.tabGroups.close(dormant, true));
    }
    this.view?.reveal(takesFocus);
  }

  async restore(panel: vscode.WebviewPanel): Promise<void> {
    if (this.view) {
      panel.dispose();
      return;
    }
    this.attach(panel);
    await (this.restoring ??= this.restoreItems());
  }

  cards(): CardItem[] {
    return this.items.filter((item) => item instanceof CardItem);
  }

  /**
   * Adds a card; the caller starts its work. A file's new card keeps the expected hash of its old card, unless `own`
   * sets another.
   */
  addCard(input: CardInput, own: Partial<Card> = {}): CardItem {
    const card = this.createCard(newCard(input, chosenAlgorithms()), input);
    const { expected = '', isVerification } = this.cards().find((old) => isSame(old, card))?.result ?? {};
    card.result = { ...card.result, expected, isVerification, ...own };
    return this.add(card);
  }

  addCheck(heading: ItemHeading): PanelItem<Check> {
    return this.add(new PanelItem<Check>({ ...resultFor(heading), kind: 'check' }, this.subjectOf(heading), this));
  }

  addTable(heading: ItemHeading, purpose: TableResult['purpose']): TableItem {
    const table: TableResult = { ...resultFor(heading), kind: 'table', purpose, algorithms: [] };
    return this.add(new TableItem(table, this.subjectOf(heading), this));
  }

  addDamageMap(heading: ItemHeading): PanelItem<DamageMap> {
    const nothing = { length: 0, good: [], bad: [], unknown: [], canRepair: false };
    const map: DamageMap = { ...resultFor(heading), kind: 'damage', ...nothing };
    return this.add(new PanelItem(map, this.subjectOf(heading), this));
  }

  remove(item: PanelItem): void {
    if (!this.items.includes(item)) return;
    item.dispose();
    this.items = this.items.filter((other) => other !== item);
    this.post({ type: 'remove', id: item.result.id });
    this.save();
  }

  /** Removes all the items, asking first if long work is running. Returns whether they were removed. */
  async clear(): Promise<boolean> {
    await this.restoring;
    const items = [...this.items];
    if (!(await confirmStop(items))) return false;
    for (const item of items) this.remove(item);
    return true;
  }

  /**
   * Compares a hash from the clipboard with the hashes in the panel. It computes nothing new, because the user did not
   * ask for it.
   */
  compareWithAll(digest: string): void {
    const cards = this.cards().filter(
      ({ result, freshness }) => !freshness.isOutOfDate && result.fixedLabel === undefined,
    );
    const tables = this.items
      .filter((item) => item instanceof TableItem)
      .filter(({ result }) => result.purpose === 'hashes');
    const matching = cards.filter(({ result }) => compareWithExpected(result, digest)?.outcome === 'match');
    for (const card of matching) card.update({ expected: digest });
    const [name] = [
      ...matching.map(({ result }) => result.title),
      ...tables.flatMap((table) => table.namesWith(digest)),
    ];
    if (cards.length + tables.length === 0) return;
    const text =
      name === undefined
        ? t('The hash on the clipboard matches none of these files.')
        : t('The hash on the clipboard matches {0}.', name);
    this.post({ type: 'notice', text });
  }

  post(message: ToPanel): void {
    // Drop messages about an item that is still being restored. It is sent in full afterwards.
    const isUnknown = (id: string): boolean => !this.items.some(({ result }) => result.id === id);
    if (message.type === 'put' && isUnknown(message.item.id)) return;
    if (message.type === 'rows' && isUnknown(message.id)) return;
    this.view?.post(message);
  }

  save(): void {
    if (!this.isDisposed) this.saving.throttle(300);
  }

  /** Leaves the webview open, so that the editor restores it after a reload. */
  dispose(): void {
    this.isDisposed = true;
    this.subscriptions.dispose();
    for (const item of this.items) item.dispose();
  }

  private subjectOf({ uri }: ItemHeading): ItemSubject {
    return { uri, fileSystem: this.fileSystems.of(uri) };
  }

  private async onKeysChanged(items: readonly PanelItem[]): Promise<void> {
    const signed = items.filter(({ result, recheck }) => recheck !== undefined || result.keysUsed?.length);
    if (signed.length === 0) return;
    const trust = await this.keys.trust();
    await Promise.all(signed.map((item) => item.onKeysChanged(trust)));
  }

  private checkVisibleForChanges(): void {
    if (this.view?.isVisible) for (const item of this.items) inBackground(item.checkForChanges());
  }

  private createCard(card: Card, input: CardInput): CardItem {
    return new CardItem(card, input, this, (hashed) => {
      if (input.subject) this.recent.add([{ uri: input.subject.uri, hashed }]);
    });
  }

  private add<T extends PanelItem>(item: T): T {
    this.show();
    this.items.unshift(item);
    this.post({ type: 'put', item: item.view(), reveal: true });
    // Remove the old item only after adding the new one, so that the keyboard focus can move to the new one.
    for (const old of this.items.slice(1)) if (isSame(old, item)) this.remove(old);
    for (const old of this.items.slice(MAX_ITEMS)) if (old.result.phase !== 'running') this.remove(old);
    return item;
  }

  private attach(panel: vscode.WebviewPanel): void {
    // The editor cannot ask for confirmation before a webview closes, so the work continues until the user has
    // answered.
    const onClose = async (): Promise<void> => {
      this.view = undefined;
      this.dropped.abandon();
      if (!this.isDisposed && !(await this.clear())) this.show();
    };
    this.view = new PanelView(
      panel,
      this.context.extensionUri,
      (message) => this.receive(message),
      () => inBackground(onClose()),
      () => this.checkVisibleForChanges(),
    );
  }

  private receive(message: FromPanel): void {
    if (message.type !== 'ready') {
      inBackground(this.handleRequest(this, message));
      return;
    }
    this.dropped.abandon();
    this.replay();
  }

  private replay(): void {
    this.post({ type: 'reset', items: this.items.map((item) => item.view()), settings: currentSettings() });
    for (const item of this.items) item.replay();
  }

  private async store(): Promise<void> {
    await this.restoring;
    const isTooLarge = (item: PanelItem): boolean => item instanceof TableItem && item.rows.total > MAX_STORED_ROWS;
    await this.storage.save(this.items.filter((item) => item.shouldPersist && !isTooLarge(item)).map(toStored));
  }

  private async restoreItems(): Promise<void> {
    const create = (result: PanelResult, subject: ItemSubject): PanelItem => {
      if (result.kind === 'card') {
        const { fileSystems } = this;
        const input =
          result.source === 'folder'
            ? folderInput(fileSystems, subject.uri)
            : fileInput(fileSystems, subject.uri, { range: result.range });
        return this.createCard(result, input);
      }
      return result.kind === 'table' ? new TableItem(result, subject, this) : new PanelItem(result, subject, this);
    };
    const items: PanelItem[] = [];
    for (const stored of await this.storage.load())
      await restoreItem(stored, this.fileSystems, create).then((item) => items.push(item), reportFailure);
    await this.onKeysChanged(items).catch(reportFailure);
    const newer = [...this.items];
    for (const item of items) {
      if (newer.some((other) => isSame(other, item))) item.dispose();
      else this.items.push(item);
    }
    this.replay();
  }
}

function resultFor({ title, subtitle, again }: ItemHeading): ReturnType<typeof newResult> {
  return { ...newResult(title, subtitle), again };
}

function isSame(first: PanelItem, second: PanelItem): boolean {
  return first.identity !== undefined && first.identity === second.identity;
}

function currentSettings(): PanelSettings {
  const chosen = chosenAlgorithms();
  const common = ALGORITHMS.filter(({ group }) => group === 'common').map(({ id }) => id);
  const algorithms = unique([...common, ...chosen]).map((id) => ({
    id,
    label: labelOf(id),
    isOn: chosen.includes(id),
  }));
  return { algorithms, isUpperCase: isUpperCase() };
}
