import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { judgeCard } from '../../webview/card-verdict';
import type { DamageMap, FromPanel, PanelSettings, Table, ToPanel } from '../../webview/messages';
import { isSameUri, onWindowFocus } from '../documents';
import type { Places } from '../engines/places';
import { inBackground } from '../messages';
import type { Recent } from '../recent';
import { chosenAlgorithms, isUpperCase, onSettingChange } from '../settings';
import { Timer } from '../timer';
import { handleRequest } from './actions';
import { CardItem, type Input } from './card-item';
import { DroppedFiles } from './dropped';
import { fileInput } from './inputs';
import { newItem, PanelItem, type Outlet } from './item';
import { MOST_STORED_ROWS, PanelStorage, type StoredItem } from './storage';
import { TableItem } from './table-item';
import { PanelView, VIEW_TYPE } from './view';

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
  private readonly subscriptions: vscode.Disposable;
  private isDisposed = false;

  constructor(
    private readonly context: vscode.ExtensionContext,
    readonly places: Places,
    private readonly recent: Recent,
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
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel) => this.restore(panel),
      }),
      onSettingChange('algorithms', applySettings),
      onSettingChange('hexCase', applySettings),
      onWindowFocus(() => {
        for (const card of this.cards()) inBackground(card.lookForChange());
      }),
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
    const matching = cards.filter(({ state }) => judgeCard(state, digest)?.outcome === 'match');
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

  post(message: ToPanel): void {
    this.view?.post(message);
  }

  save(): void {
    if (!this.isDisposed) this.saving.throttle(300);
  }

  /** The webview is left open, so that the editor brings it back. */
  dispose(): void {
    this.isDisposed = true;
    this.subscriptions.dispose();
    for (const item of this.items) item.dispose();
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
    );
  }

  private receive(message: FromPanel): void {
    if (message.type !== 'ready') {
      inBackground(handleRequest(this, message));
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
    const stored = this.items
      .filter(({ isKept }) => isKept)
      .map((item) => ({
        state: item.state,
        uri: item.uri?.toString(),
        stamp: item instanceof CardItem ? item.stamp : undefined,
        rows: item instanceof TableItem ? item.rows : undefined,
      }));
    return this.storage.save(stored.filter(({ rows = [] }) => rows.length <= MOST_STORED_ROWS));
  }

  private async restore(panel: vscode.WebviewPanel): Promise<void> {
    const stored = await this.storage.load();
    // The editor revives a panel only when it comes into view, by when a command may have made another.
    if (this.view) {
      panel.dispose();
      return;
    }
    this.attach(panel);
    this.items.push(...stored.map((item) => this.revive(item)));
    this.replay();
    for (const card of this.cards()) inBackground(card.lookForChange());
  }

  private revive({ state, uri: address = '', stamp, rows }: StoredItem & { rows: TableItem['rows'] }): PanelItem {
    const uri = vscode.Uri.parse(address);
    const note = t('This is from before the window was reloaded. The files may have changed since.');
    const aged = { notes: [...state.notes.filter((other) => other !== note), note], canRerun: false };
    if (state.kind === 'card') return Object.assign(this.createCard(fileInput(this.places, uri)), { state, stamp });
    if (state.kind === 'table')
      return Object.assign(new TableItem('', '', state.purpose, this), { state: { ...state, ...aged }, uri, rows });
    return Object.assign(new PanelItem({ ...state, ...aged }, this), { uri });
  }
}

function currentSettings(): PanelSettings {
  return { algorithms: chosenAlgorithms(), isUpperCase: isUpperCase() };
}
