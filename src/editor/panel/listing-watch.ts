import type * as vscode from 'vscode';
import { isWithin, type PathRules } from '../../engine/disk/disk';
import { foldedPathKey } from '../../engine/disk/same-file';
import type { FileState } from '../../engine/results';
import { checkAllForChanges } from '../../freshness/ledger';
import { ListingState } from '../../freshness/listing';
import { inBackground } from '../messages';
import { Timer } from '../timer';

const MIN_PAUSE_MS = 100;

/**
 * Lists a result's folders again when something changes in them. In a busy folder, it spends at most a fifth of the
 * time on this.
 */
export class ListingWatch implements vscode.Disposable {
  private listings: ListingState[] = [];
  private readonly touched = new Set<ListingState>();
  private pause = MIN_PAUSE_MS;
  private isComparing = false;
  private readonly timer = new Timer(() => inBackground(this.checkForChanges()));

  constructor(private readonly onCompared: () => void) {}

  setStates(groups: readonly (readonly FileState[])[]): void {
    this.listings = groups.flatMap((states) => states.filter((state) => state instanceof ListingState));
  }

  touch(rules: PathRules, path: string): void {
    for (const listing of this.listings) {
      if (!listing.isCurrent || this.touched.has(listing)) continue;
      const folder = foldedPathKey(listing.path);
      if (isWithin(rules, folder, foldedPathKey(path)) || isWithin(rules, foldedPathKey(path), folder))
        this.touched.add(listing);
    }
    if (this.touched.size > 0 && !this.isComparing) this.timer.throttle(this.pause);
  }

  dispose(): void {
    this.listings = [];
    this.touched.clear();
    this.timer.dispose();
  }

  private async checkForChanges(): Promise<void> {
    const listings = [...this.touched];
    const started = performance.now();
    this.touched.clear();
    this.isComparing = true;
    await checkAllForChanges(listings);
    this.isComparing = false;
    this.pause = Math.max(MIN_PAUSE_MS, 4 * (performance.now() - started));
    if (this.touched.size > 0) this.timer.throttle(this.pause);
    this.onCompared();
  }
}
