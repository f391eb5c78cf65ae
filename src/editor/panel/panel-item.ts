import type * as vscode from 'vscode';
import { lastPart } from '../../checksums/reading/heuristics';
import { unique } from '../../common/collections';
import { isCancellation, messageOf } from '../../common/errors';
import type { FileState } from '../../engine/results';
import { checkAllForChanges } from '../../freshness/ledger';
import { viewOfItem } from '../../present/panel/item';
import {
  CURRENT,
  type CommonResult,
  type DisplayOptions,
  type Freshness,
  type PanelResult,
} from '../../present/panel/result';
import type { ItemView } from '../../present/panel/view';
import { haveKeysChanged, keysUsedIn } from '../../present/signature';
import type { SignatureResult, SignatureTrust } from '../../signatures/signature';
import type { ToPanel } from '../../webview/messages';
import { FolderWatch } from '../engines/folder-watch';
import type { FileSystemContext } from '../engines/file-system-context';
import type { ProgressContext } from '../messages';
import { Timer } from '../timer';
import { ListingWatch } from './listing-watch';

const MAX_CHANGED_NAMES = 5;

/** The part of the panel that an item uses. */
export interface PanelHost {
  readonly display: DisplayOptions;
  post(message: ToPanel): void;
  /** Schedules saving the panel's state, because something in it has changed. */
  save(): void;
}

/** The file or folder that an item is about. */
export interface ItemSubject {
  readonly uri: vscode.Uri;
  readonly fileSystem: FileSystemContext;
}

export function newResult(title: string, subtitle: string): CommonResult {
  return {
    id: `item-${crypto.randomUUID()}`,
    title,
    subtitle,
    phase: 'running',
    fraction: 0,
    notes: [],
    isCollapsed: false,
  };
}

/** One item in the panel: its result, the work that produces it, and the files that it depends on. */
export class PanelItem<Own extends PanelResult = PanelResult> implements vscode.Disposable {
  freshness: Freshness = CURRENT;
  /** The states of the files that the whole result depends on. */
  dependencies: readonly FileState[] = [];
  /** The states that only the conclusion depends on: the folders that were listed, and the files that have no row. */
  scope: readonly FileState[] = [];
  /** Repeats the work with cached hashes. It is called when the user's keys have changed. */
  recheck: (() => Promise<unknown>) | undefined;
  private watch: FolderWatch | undefined;
  private work = new AbortController();
  private startedAt = performance.now();
  private isDisposed = false;
  private readonly listings = new ListingWatch(() => this.updateFreshness());
  protected readonly publishing = new Timer(() => this.publish());

  constructor(
    public result: Own,
    readonly subject: ItemSubject | undefined,
    protected readonly host: PanelHost,
  ) {}

  get shouldPersist(): boolean {
    return this.result.phase === 'done';
  }

  /** A new item replaces an item with the same identity, so that an older verdict is never shown beside a newer one. */
  get identity(): string | undefined {
    const { again } = this.result;
    const { range, hash, output } = again?.options ?? {};
    return again && JSON.stringify([again.command, again.uris, range, hash, output]);
  }

  /** How long its work has been running, in milliseconds. */
  get runningTime(): number {
    return this.result.phase === 'running' ? performance.now() - this.startedAt : 0;
  }

  view(): ItemView {
    return viewOfItem(this.result, this.freshness, this.host.display);
  }

  update(part: Partial<Own> | Partial<CommonResult>): void {
    this.result = { ...this.result, ...part };
    this.onChange();
    this.host.save();
  }

  showSignature(signature: SignatureResult): void {
    this.update({ signature: { ...signature, dependencies: undefined }, keysUsed: keysUsedIn([signature]) });
  }

  /** Updates the result after the user's keys have changed. */
  async onKeysChanged(trust: SignatureTrust): Promise<void> {
    if (this.recheck && !this.freshness.isOutOfDate && this.result.phase !== 'cancelled') await this.recheck();
    else this.setFreshness({ haveKeysChanged: haveKeysChanged(this.result.keysUsed ?? [], trust) });
  }

  setDependencies(dependencies: readonly FileState[], scope: readonly FileState[] = []): void {
    this.dependencies = dependencies;
    this.scope = scope;
    this.listings.setStates([dependencies, scope]);
    if (this.subject && !this.isDisposed)
      (this.watch ??= new FolderWatch(this.subject.fileSystem)).watchFoldersOf(this.states());
    this.updateFreshness();
  }

  /** Recomputes the item's freshness from the states of its files. */
  updateFreshness(): void {
    const changed = this.dependencies.filter(({ isCurrent }) => !isCurrent);
    const names = changed
      .slice(0, MAX_CHANGED_NAMES)
      .flatMap(({ path, changedNames }) => changedNames ?? lastPart(path));
    this.setFreshness({
      isOutOfDate: changed.length > 0,
      changedNames: unique(names).slice(0, MAX_CHANGED_NAMES),
      hasFolderChanged: this.scope.some(({ isCurrent }) => !isCurrent),
    });
  }

  onFileEvent(fileSystem: FileSystemContext, path: string): void {
    if (fileSystem === this.subject?.fileSystem) this.listings.touch(fileSystem.backend.disk.path, path);
  }

  /** Checks every file that the item depends on for changes. */
  async checkForChanges(signal?: AbortSignal): Promise<void> {
    await checkAllForChanges(this.states(), signal);
    this.updateFreshness();
  }

  /**
   * Runs a job, after cancelling any earlier one. If the job fails, the error is shown in the item and `undefined` is
   * returned.
   */
  async run<T>(job: (work: ProgressContext) => Promise<T>): Promise<T | undefined> {
    this.work.abort();
    const work = (this.work = new AbortController());
    const change = (part: Partial<CommonResult>): void => {
      if (work === this.work) this.update(part);
    };
    const onProgress = (fraction: number): void => {
      if (work.signal.aborted) return;
      this.result = { ...this.result, fraction };
      this.publishing.throttle(80);
    };
    this.startedAt = performance.now();
    this.freshness = { ...this.freshness, isRestored: false, isUnproven: false, haveKeysChanged: false };
    change({ phase: 'running', fraction: 0, failure: undefined });
    try {
      const result = await job({ signal: work.signal, onProgress });
      work.signal.throwIfAborted();
      change({ phase: 'done', fraction: 1, time: Date.now() });
      return result;
    } catch (error) {
      const isCancelled = work.signal.aborted || isCancellation(error);
      change(isCancelled ? { phase: 'cancelled' } : { phase: 'failed', failure: messageOf(error) });
      return undefined;
    }
  }

  cancel(): void {
    this.work.abort();
  }

  /** Sends a newly loaded webview any data that it needs in addition to the item's view. */
  replay(): void {
    // Only tables have such data.
  }

  publish(): void {
    if (!this.isDisposed) this.host.post({ type: 'put', item: this.view() });
  }

  dispose(): void {
    this.isDisposed = true;
    this.work.abort();
    this.publishing.dispose();
    this.listings.dispose();
    this.watch?.dispose();
  }

  /** Called when the result or its freshness has changed. */
  protected onChange(): void {
    this.publish();
  }

  protected *states(): Iterable<FileState> {
    yield* this.dependencies;
    yield* this.scope;
  }

  private setFreshness(part: Partial<Freshness>): void {
    const freshness = { ...this.freshness, ...part };
    if (JSON.stringify(freshness) === JSON.stringify(this.freshness)) return;
    this.freshness = freshness;
    this.onChange();
  }
}
