import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { isChecksumFileName } from '../checksums/reading/file-name';
import { itemAt } from '../common/collections';
import { isCancellation, messageOf } from '../common/errors';
import { escapeMarkdown, formatSize } from '../common/text';
import { labelOf } from '../digests/catalogue';
import { displayDigest } from '../digests/encodings';
import { DiskError, statIfPresent } from '../engine/disk/disk';
import { foldedPathKey } from '../engine/disk/same-file';
import { describeError, describeNoValue, isHeldBack } from '../engine/results';
import { checkAllForChanges } from '../freshness/ledger';
import { showsError, isOutOfDate, viewOfStatusBar, type StatusBarState } from '../present/status-bar';
import { affectsSignatures } from '../signatures/beside';
import { copy } from './clipboard';
import { activeFile, baseName, isSameUri, onWindowFocus, unsavedNote } from './documents';
import { FolderWatch } from './engines/folder-watch';
import type { FileSystemContexts } from './engines/file-system-context';
import { inBackground } from './messages';
import { isUpperCase, knownAlgorithms, onSettingChange, setting } from './settings';
import { checkAutomatically } from './status-check';
import { Timer } from './timer';
import type { TrustedKeys } from './trusted-keys';

/** Shows the active file's hash and, if a checksum file beside it lists it, the verdict. */
export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem('hashwright.digest', vscode.StatusBarAlignment.Right, 90);
  private readonly updateTimer = new Timer(() => void this.update(false));
  private readonly copied = new Timer(() => {
    this.show(this.state);
  });
  private readonly review = new Timer(() => {
    this.show(this.state);
    if (isOutOfDate(this.state) && !this.updateTimer.isPending) this.refresh();
  });
  private readonly subscriptions: vscode.Disposable;
  private work = new AbortController();
  private watcher: FolderWatch | undefined;
  private uri: vscode.Uri | undefined;
  private state: StatusBarState | undefined;
  private isUserRequested = false;
  private isShownOutOfDate = false;

  constructor(
    private readonly fileSystems: FileSystemContexts,
    private readonly keys: TrustedKeys,
  ) {
    this.item.name = t('File Hash');
    this.item.command = 'hashwright.copyActiveDigest';
    const follow = (): void => {
      this.followActiveFile();
    };
    const refresh = (): void => {
      this.refresh();
    };
    this.subscriptions = vscode.Disposable.from(
      vscode.window.tabGroups.onDidChangeTabs(follow),
      vscode.window.tabGroups.onDidChangeTabGroups(follow),
      fileSystems.onDidChangeStateOrMark(() => {
        if (isOutOfDate(this.state) !== this.isShownOutOfDate) this.review.throttle(0);
      }),
      onSettingChange('statusBar', () => {
        this.followActiveFile(true);
      }),
      onSettingChange('hexCase', refresh),
      onSettingChange('embedded', refresh),
      keys.onDidChange(refresh),
      onWindowFocus(() => {
        if (this.state?.kind === 'done') inBackground(checkAllForChanges(this.state.dependencies));
        refresh();
      }),
      this.review,
      this.item,
      this.updateTimer,
      this.copied,
    );
    this.followActiveFile();
  }

  /**
   * Handles a click: copies the hash, starts hashing a file that is waiting for a click, or cancels that hashing.
   * Returns the copied text.
   */
  async click(): Promise<string | undefined> {
    if (this.state?.kind === 'hashing' && this.isUserRequested) {
      await this.update(false);
      return undefined;
    }
    // Update first, because a change may not have been reported yet and the copied hash must be current.
    const wasWaiting = this.state?.kind === 'waiting' || (isOutOfDate(this.state) && this.state.check !== undefined);
    await this.update(true);
    if (this.state?.kind !== 'done' || wasWaiting) return undefined;
    const { digest } = this.state;
    await copy(digest);
    this.item.text = `$(check) ${t('Copied')}`;
    this.copied.debounce(1200);
    return digest;
  }

  /**
   * Schedules an update. Call it after a verification, which may have found changes that the cache did not know about.
   */
  refresh(): void {
    if (!this.isUserRequested) this.updateTimer.debounce(150);
  }

  dispose(): void {
    this.work.abort();
    this.watcher?.dispose();
    this.subscriptions.dispose();
  }

  private followActiveFile(isForced = false): void {
    const active = setting('statusBar.enabled') ? activeFile() : undefined;
    const uri = active && this.fileSystems.isOnFileSystem(active) ? active : undefined;
    if (isSameUri(uri, this.uri) && !isForced) {
      this.show(this.state);
      return;
    }
    this.work.abort();
    this.watcher?.dispose();
    this.uri = uri;
    this.isUserRequested = false;
    this.watcher = uri && new FolderWatch(this.fileSystems.of(uri), (changed) => this.onFileEvent(changed));
    if (uri) this.watcher?.watchFoldersOf([{ path: this.fileSystems.of(uri).pathOf(uri) }]);
    this.show(uri && { kind: 'hashing' });
    this.updateTimer.debounce(30);
  }

  private onFileEvent(changed: vscode.Uri): void {
    const name = baseName(changed);
    if (
      foldedPathKey(changed.path) === foldedPathKey(this.uri?.path ?? '') ||
      isChecksumFileName(name) ||
      affectsSignatures(name)
    )
      this.refresh();
  }

  private async update(isUserRequested: boolean): Promise<void> {
    this.updateTimer.dispose();
    this.work.abort();
    const { signal } = (this.work = new AbortController());
    if (!this.uri) return;
    this.isUserRequested = isUserRequested;
    const state = await this.compute(this.uri, isUserRequested, signal).catch(
      (error: unknown): StatusBarState | undefined =>
        isCancellation(error) ? undefined : { kind: 'failed', reason: messageOf(error) },
    );
    if (signal.aborted) return;
    this.isUserRequested = false;
    this.show(state);
    if (isOutOfDate(state)) this.refresh();
  }

  private async compute(
    uri: vscode.Uri,
    isUserRequested: boolean,
    signal: AbortSignal,
  ): Promise<StatusBarState | undefined> {
    const fileSystem = this.fileSystems.of(uri);
    const path = fileSystem.pathOf(uri);
    const id = this.algorithm();
    const { disk } = fileSystem.backend;
    if (fileSystem.isExternalNetworkPath(path) && !isUserRequested)
      return { kind: 'waiting', reason: t('This file is on a network share. Click to hash it.') };
    const info = await statIfPresent(disk, path);
    if (info?.kind !== 'file') return undefined;
    const limit = isUserRequested ? Infinity : setting('statusBar.maxSizeMiB') * 2 ** 20;
    const admit = (): void => {
      if (info.size > limit)
        throw new DiskError('overBudget', t('Large file ({0}). Click to hash it.', formatSize(info.size)));
    };
    const onProgress = (_: number, bytesDone: number, size: number): void => {
      this.show({ kind: 'hashing', percent: Math.floor((100 * bytesDone) / size) });
    };
    const { engine } = fileSystem.cachedBackend(isUserRequested ? undefined : admit);
    const result = itemAt(await engine.hashFiles([path], [id], { signal, onProgress }), 0);
    if (result.error)
      return { kind: isHeldBack(result.error) ? 'waiting' : 'failed', reason: describeError(result.error) };
    const standard = result.digests[id];
    if (standard === undefined) return { kind: 'failed', reason: describeNoValue(result.noValue?.[id]) };

    const digest = displayDigest(id, standard, isUpperCase());
    signal.throwIfAborted();
    const own = result.state ? [result.state] : [];
    if (this.state?.kind !== 'done' || this.state.digest !== digest)
      this.show({ kind: 'done', digest, dependencies: own });
    const found = await checkAutomatically(fileSystem, path, { limit, admit, trust: this.keys.trust, signal }).catch(
      (error: unknown) => {
        signal.throwIfAborted();
        return { failure: messageOf(error), dependencies: [] };
      },
    );
    signal.throwIfAborted();
    const dependencies = [...own, ...found.dependencies];
    await checkAllForChanges(dependencies);
    return { kind: 'done', digest, ...found, dependencies };
  }

  private algorithm(): string {
    return itemAt(knownAlgorithms([setting('statusBar.algorithm')]), 0);
  }

  private show(state: StatusBarState | undefined): void {
    this.state = state;
    this.isShownOutOfDate = isOutOfDate(state);
    if (!state || !this.uri) {
      this.item.hide();
      return;
    }
    const label = labelOf(this.algorithm());
    const unsaved = state.kind === 'done' ? unsavedNote(this.uri) : undefined;
    const { icon, text, lines } = viewOfStatusBar(state, label, unsaved !== undefined);
    const words = unsaved ? `${text} ${t('(on disk)')}` : text;
    this.item.text = `$(${icon}) ${words}`;
    this.item.accessibilityInformation = { label: words };
    this.item.tooltip = new vscode.MarkdownString(
      [`**${label}** ${escapeMarkdown(baseName(this.uri))}`, ...lines, unsaved ?? []].flat().join('\n\n'),
    );
    this.item.backgroundColor = showsError(state) ? new vscode.ThemeColor('statusBarItem.errorBackground') : undefined;
    this.item.show();
  }
}
