import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { judgeKnown } from '../../digests/comparison';
import type { DamageMap, FromPanel, PanelSettings, Table, ToPanel } from '../../webview/messages';
import { baseName, isSameUri, onWindowFocus } from '../documents';
import { FolderWatch } from '../engines/folder-watch';
import type { Places } from '../engines/places';
import { inBackground, reportFailure } from '../messages';
import type { Recent } from '../recent';
import { chosenAlgorithms, isUpperCase, onSettingChange } from '../settings';
import { Timer } from '../timer';
import type { TrustedKeys } from '../trusted-keys';
import { CardItem, type Input } from './card-item';
import { CheckItem } from './check-item';
import { DroppedFiles } from './dropped';
import { describeFolder, fileInput } from './inputs';
import { newItem, PanelItem, type Outlet } from './item';
import { revive, toStored } from './restoring';
import { MOST_STORED_ROWS, PanelStorage } from './storage';
import { TableItem } from './table-item';
import { PanelView } from './view';

/** Beyond this the oldest finished items make room. */
const MOST_ITEMS = 100;

/** The panel's contents, newest first. */
export class Panel implements Outlet, vscode.Disposable {
  items: PanelItem[] = [];
  view: PanelView | undefined;
  readonly dropped = new DroppedFiles((message) => {
    this.post(message);
  });
  private readonly storage: PanelStorage;
  private readonly saving = new Timer(() => {
    inBackground(this.store());
  });
  private readonly reviewing = new Timer(() => {
    for (const item of this.items) item.review();
  });
  private readonly subscriptions: vscode.Disposable;
  private isDisposed = false;
  private isRestoring = false;

  constructor(
    private readonly context: vscode.ExtensionContext,
    readonly places: Places,
    private readonly recent: Recent,
    private readonly keys: TrustedKeys,
    private readonly handleRequest: (panel: Panel, request: FromPanel) => Promise<void>,
  ) {
    this.storage = new PanelStorage(
      places,
      vscode.Uri.joinPath(context.storageUri ?? context.globalStorageUri, 'panel'),
    );
    const applySettings = (): void => {
      this.post({ type: 'settings', settings: currentSettings() });
      for (const card of this.cards()) card.show(chosenAlgorithms());
    };
    this.subscriptions = vscode.Disposable.from(
      onSettingChange('algorithms', applySettings),
      onSettingChange('hexCase', applySettings),
      onWindowFocus(() => this.compareInView()),
      places.onDidWithdraw(() => {
        this.reviewing.throttle(15);
      }),
      keys.onDidChange(() => {
        inBackground(this.followKeys(this.items));
      }),
      this.reviewing,
      this.saving,
    );
  }

  show(takesFocus = false): void {
    if (!this.view) this.attach(PanelView.createPanel());
    this.view?.reveal(takesFocus);
  }

  cards(): CardItem[] {
    return this.items.filter((item) => item instanceof CardItem);
  }

  /** A file that has a card gets a new one in its place. The caller starts the work. */
  addCard(input: Input, expected?: string): CardItem {
    const old = this.cards().find(
      (card) => input.isPlainFile && card.input.isPlainFile && isSameUri(card.uri, input.uri),
    );
    if (old) this.remove(old);
    const card = this.createCard(input);
    card.state = { ...card.state, expected: expected ?? old?.state.expected ?? '' };
    return this.add(card);
  }

  /** An older verdict on the same file must not stay in view beside the new one. */
  addCheck(uri: vscode.Uri): CheckItem {
    for (const old of this.items) if (old instanceof CheckItem && isSameUri(old.uri, uri)) this.remove(old);
    const item = Object.assign(new CheckItem(baseName(uri), describeFolder(uri), this), { uri });
    item.state = { ...item.state, canRerun: true, again: { command: 'hashwright.verify', uri: uri.toString() } };
    return this.add(item);
  }

  addTable(uri: vscode.Uri, title: string, subtitle: string, purpose: Table['purpose']): TableItem {
    return this.add(Object.assign(new TableItem(title, subtitle, purpose, this), { uri }));
  }

  addDamageMap(uri: vscode.Uri, title: string, subtitle: string): PanelItem<DamageMap> {
    const state: DamageMap = {
      ...newItem(title, subtitle),
      kind: 'damage',
      length: 0,
      good: [],
      bad: [],
      unknown: [],
      canRepair: false,
    };
    return this.add(Object.assign(new PanelItem(state, this), { uri }));
  }

  remove(item: PanelItem): void {
    item.dispose();
    this.items = this.items.filter((other) => other !== item);
    this.post({ type: 'remove', id: item.state.id });
    this.save();
  }

  /** For a digest that turned up on the clipboard. It starts no work, since the user did not ask. */
  compareWithAll(digest: string): void {
    const cards = this.cards().filter(({ state }) => !state.isStale && state.fixedLabel === undefined);
    const tables = this.items
      .filter((item) => item instanceof TableItem)
      .filter(({ state }) => state.purpose === 'hashes');
    const matching = cards.filter(({ state }) => judgeKnown(state, digest)?.outcome === 'match');
    for (const card of matching) card.change({ expected: digest });
    const [name] = [...matching.map(({ state }) => state.title), ...tables.flatMap((table) => table.namesWith(digest))];
    if (cards.length + tables.length > 0) {
      this.post({
        type: 'notice',
        text:
          name === undefined
            ? t('The digest on the clipboard is none of those shown here.')
            : t('The digest on the clipboard is that of {0}.', name),
      });
    }
  }

  watchFor(uri: vscode.Uri): FolderWatch {
    return new FolderWatch(this.places.of(uri));
  }

  post(message: ToPanel): void {
    // An item that is being restored is sent whole afterwards.
    const id = message.type === 'put' ? message.item.id : message.type === 'rows' ? message.id : undefined;
    if (id === undefined || this.items.some(({ state }) => state.id === id)) this.view?.post(message);
  }

  async whenDelivered(): Promise<void> {
    await this.view?.whenDelivered();
  }

  save(): void {
    if (!this.isDisposed && !this.isRestoring) this.saving.throttle(300);
  }

  /** The webview is left open, so that the editor brings it back. */
  dispose(): void {
    this.isDisposed = true;
    this.subscriptions.dispose();
    for (const item of this.items) item.dispose();
  }

  private async followKeys(items: readonly PanelItem[]): Promise<void> {
    const signed = items.filter(({ state, recheck }) => state.signature ?? recheck);
    if (signed.length === 0) return;
    const fingerprints = (await this.keys.read()).map(({ key }) => key.fingerprint);
    await Promise.all(signed.map((item) => item.followKeys(fingerprints)));
  }

  private compareInView(): void {
    if (this.view?.isVisible) for (const item of this.items) inBackground(item.compare());
  }

  private createCard(input: Input): CardItem {
    const { uri } = input;
    return new CardItem(input, chosenAlgorithms(), this, (hashed) => {
      if (uri) this.recent.add([{ uri, hashed }]);
    });
  }

  private add<T extends PanelItem>(item: T): T {
    this.show();
    this.items.unshift(item);
    this.post({ type: 'put', item: item.state, reveal: true });
    for (const old of this.items.slice(MOST_ITEMS)) if (old.state.phase !== 'running') this.remove(old);
    return item;
  }

  private attach(panel: vscode.WebviewPanel): void {
    const onClose = (): void => {
      this.view = undefined;
      this.dropped.abandon();
      for (const item of this.items) this.remove(item);
    };
    this.view = new PanelView(
      panel,
      this.context.extensionUri,
      (message) => {
        this.receive(message);
      },
      onClose,
      () => this.compareInView(),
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
    this.post({ type: 'reset', items: this.items.map(({ state }) => state), settings: currentSettings() });
    for (const item of this.items) item.replay();
  }

  private store(): Promise<void> {
    const stored = this.items.filter(({ isKept }) => isKept).map(toStored);
    return this.storage.save(stored.filter(({ rows = [] }) => rows.length <= MOST_STORED_ROWS));
  }

  async restore(panel: vscode.WebviewPanel): Promise<void> {
    const stored = await this.storage.load();
    // The editor revives a panel only when it comes into view, by when a command may have made another.
    if (this.view) {
      panel.dispose();
      return;
    }
    this.attach(panel);
    this.isRestoring = true;
    const createCard = (uri: vscode.Uri): CardItem => this.createCard(fileInput(this.places, uri));
    const items: PanelItem[] = [];
    for (const item of stored) items.push(await revive(item, this.places, this, createCard));
    await this.followKeys(items).catch(reportFailure);
    this.isRestoring = false;
    this.items.push(...items);
    this.replay();
  }
}

function currentSettings(): PanelSettings {
  return { algorithms: chosenAlgorithms(), isUpperCase: isUpperCase() };
}
