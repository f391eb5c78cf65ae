import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import { isCancellation, messageOf } from '../../common/errors';
import type { FileState } from '../../engine/results';
import { compareAll } from '../../freshness/ledger';
import type { Signature } from '../../signatures/signature';
import type { Item, ToPanel } from '../../webview/messages';
import type { FolderWatch } from '../engines/folder-watch';
import type { Work } from '../messages';
import { viewOf, viewOfRemovedKey } from '../signature-view';
import { Timer } from '../timer';

/** What an item needs of the panel. */
export interface Outlet {
  post(message: ToPanel): void;
  /** Resolves when the window has taken all that has been posted. */
  whenDelivered(): Promise<void>;
  /** Something worth keeping has changed. */
  save(): void;
  watchFor(uri: vscode.Uri): FolderWatch;
}

export function newItem(title: string, subtitle: string): Omit<Item, 'kind'> {
  return {
    id: `item-${crypto.randomUUID()}`,
    title,
    subtitle,
    phase: 'running',
    fraction: 0,
    notes: [],
    isCollapsed: false,
    canRerun: false,
    isStale: false,
  };
}

/** One thing in the panel, and the work that fills it. */
export class PanelItem<State extends Item = Item> implements vscode.Disposable {
  /** The file or folder that it is about. */
  uri: vscode.Uri | undefined;
  /** The states of the files that its result as a whole rests on. */
  basis: readonly FileState[] = [];
  /** Absent once the item has been stored and restored. */
  signed: { readonly uri: vscode.Uri; readonly signature: Signature } | undefined;
  /** Does the work again with what has been read, for when the trusted keys have changed. */
  recheck: (() => Promise<unknown>) | undefined;
  private watch: FolderWatch | undefined;
  private work = new AbortController();
  private isDisposed = false;
  private readonly progress = new Timer(() => {
    this.publish();
  });

  constructor(
    public state: State,
    protected readonly outlet: Outlet,
  ) {}

  get isKept(): boolean {
    return this.state.phase === 'done';
  }

  change(part: Partial<State>): void {
    this.state = { ...this.state, ...part };
    this.publish();
    this.outlet.save();
  }

  /** `uri` is of the signed file, or of one beside it. */
  showSignature(uri: vscode.Uri, signature: Signature | undefined): void {
    this.signed = signature?.signers.length ? { uri, signature } : undefined;
    this.change({ signature: viewOf(signature) } as Partial<State>);
  }

  /** Brings the signature in line with the keys that are trusted now. */
  async followKeys(fingerprints: readonly string[]): Promise<void> {
    const trusted = this.state.signature?.trusted?.fingerprint;
    if (this.recheck && !this.state.isStale && this.state.phase !== 'cancelled') await this.recheck();
    else if (trusted !== undefined && !fingerprints.includes(trusted)) this.withdrawTrust();
  }

  restOn(basis: readonly FileState[]): void {
    this.basis = basis;
    this.watchFiles();
    this.review();
  }

  /** Derives from the states what still holds. */
  review(): void {
    const isStale = this.basis.some(({ isCurrent }) => !isCurrent);
    if (isStale !== this.state.isStale) this.change({ isStale } as Partial<State>);
  }

  async compare(signal?: AbortSignal): Promise<void> {
    await compareAll(this.states(), signal);
    this.review();
  }

  /** Ends any earlier work. A failure shows in the item, and the result is then nothing. */
  async run<T>(job: (work: Work) => Promise<T>): Promise<T | undefined> {
    this.work.abort();
    const work = (this.work = new AbortController());
    const change = (part: Partial<Item>): void => {
      if (work === this.work) this.change(part as Partial<State>);
    };
    const onProgress = (fraction: number): void => {
      if (work.signal.aborted) return;
      (this.state as { fraction: number }).fraction = fraction;
      this.progress.throttle(80);
    };
    change({
      phase: 'running',
      fraction: 0,
      isRestored: false,
      isUnproven: false,
      ...(this.state.phase !== 'done' && { banner: undefined }),
    });
    try {
      const result = await job({ signal: work.signal, onProgress });
      work.signal.throwIfAborted();
      change({ phase: 'done', fraction: 1, time: Date.now() });
      return result;
    } catch (error) {
      const isCancelled = work.signal.aborted || isCancellation(error);
      change(
        isCancelled
          ? { phase: 'cancelled', banner: { tone: 'warning', text: t('Cancelled before the end.') } }
          : { phase: 'failed', banner: { tone: 'warning', text: messageOf(error) } },
      );
      return undefined;
    }
  }

  cancel(): void {
    this.work.abort();
  }

  /** Sends what a webview that has just loaded lacks, beyond the state. */
  replay(): void {
    // Only tables have more.
  }

  dispose(): void {
    this.isDisposed = true;
    this.work.abort();
    this.progress.dispose();
    this.watch?.dispose();
  }

  protected withdrawTrust(): void {
    this.change({ signature: viewOfRemovedKey() } as Partial<State>);
  }

  protected states(): Iterable<FileState> {
    return this.basis;
  }

  protected watchFiles(): void {
    if (this.uri && !this.isDisposed) (this.watch ??= this.outlet.watchFor(this.uri)).cover(this.states());
  }

  private publish(): void {
    if (!this.isDisposed) this.outlet.post({ type: 'put', item: this.state });
  }
}
