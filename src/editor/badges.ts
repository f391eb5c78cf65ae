import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { worstOf, type Row } from '../checksums/verifying/report';
import { statIfPresent } from '../engine/disk/disk';
import { watchFiles } from './documents';
import type { Place } from './engines/places';
import { onSettingChange, setting } from './settings';
import { Timer } from './timer';

export interface BadgeRecorder extends vscode.Disposable {
  /** Takes the rows of one file. */
  readonly recordRows: (rows: readonly Row[]) => void;
  record(path: string, passed: boolean | undefined): void;
}

/** Marks in the Explorer the files that a verification passed or failed, until they change. */
export class Badges implements vscode.FileDecorationProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeFileDecorations = this.changed.event;
  /** By place, then by path: making a URI for each of 100,000 files would be slow. */
  private readonly verdicts = new Map<Place, Map<string, boolean>>();
  private readonly refresh = new Timer(() => {
    this.changed.fire(undefined);
  });
  private readonly changedDuringWork = new Set<Set<string>>();
  private subscriptions: vscode.Disposable | undefined;

  /** Call before reading any file: one that changes between then and its verdict gets no badge. */
  begin(place: Place): BadgeRecorder {
    this.subscriptions ??= vscode.Disposable.from(
      vscode.window.registerFileDecorationProvider(this),
      watchFiles(undefined, (uri, isCreation) => {
        this.forget(uri, isCreation);
      }),
      onSettingChange('explorerBadges', () => {
        this.refresh.throttle(0);
      }),
    );
    const verdicts = this.verdicts.get(place) ?? new Map<string, boolean>();
    this.verdicts.set(place, verdicts);
    const changed = new Set<string>();
    this.changedDuringWork.add(changed);
    const failed = new Set<string>();
    const record = (path: string, passed: boolean | undefined): void => {
      // A list can reach one file by two names.
      if (passed === false) failed.add(path);
      const verdict = changed.has(path) ? undefined : failed.has(path) ? false : passed;
      if (verdict === verdicts.get(path)) return;
      if (verdict === undefined) verdicts.delete(path);
      else verdicts.set(path, verdict);
      this.refresh.throttle(250);
    };
    return {
      record,
      recordRows(rows) {
        const row = worstOf(rows);
        if (row && row.status !== 'held')
          record(row.path, row.status === 'ok' || (row.status === 'mismatch' ? false : undefined));
      },
      dispose: () => this.changedDuringWork.delete(changed),
    };
  }

  provideFileDecoration(uri: vscode.Uri): vscode.FileDecoration | undefined {
    const [passed] = [...this.verdicts].flatMap(([place, verdicts]) =>
      place.holds(uri) ? (verdicts.get(place.pathOf(uri)) ?? []) : [],
    );
    if (passed === undefined || !setting('explorerBadges')) return undefined;
    return passed
      ? new vscode.FileDecoration('✓', t('Matches its checksum'))
      : new vscode.FileDecoration('✗', t('Differs from its checksum'), new vscode.ThemeColor('list.errorForeground'));
  }

  dispose(): void {
    this.refresh.dispose();
    this.subscriptions?.dispose();
    this.changed.dispose();
  }

  private forget(uri: vscode.Uri, isCreation: boolean): void {
    for (const [place, verdicts] of this.verdicts) {
      if (!place.holds(uri)) continue;
      const path = place.pathOf(uri);
      for (const changed of this.changedDuringWork) changed.add(path);
      if (verdicts.delete(path)) this.refresh.throttle(50);
      else if (isCreation) void this.forgetFolder(place, path, verdicts);
    }
  }

  /** A folder that is moved into place brings one event, and other files under the old names. */
  private async forgetFolder(
    { backend: { disk } }: Place,
    folder: string,
    verdicts: Map<string, boolean>,
  ): Promise<void> {
    if (verdicts.size === 0 || (await statIfPresent(disk, folder))?.kind !== 'folder') return;
    for (const path of verdicts.keys()) if (path.startsWith(folder + disk.path.sep)) verdicts.delete(path);
    this.refresh.throttle(50);
  }
}
