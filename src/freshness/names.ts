// The state of which checksum files and signatures a folder holds. Other files may come and go without ending it.
import { groupBy } from '../common/collections';
import { statIfPresent, type Disk } from '../engine/disk/disk';
import type { FileState } from '../engine/results';
import { mayBeEvidence } from '../verify';

const PREFIX = 'names/';

export class NamesState implements FileState {
  isCurrent = true;
  /** It holds the names themselves. */
  stamp = '';
  changedNames: string[] = [];
  /** While the folder keeps this stamp, it need not be listed again. */
  private folderStamp: string | undefined;

  constructor(
    private readonly disk: Disk,
    readonly path: string,
    private readonly onEnd: () => void,
  ) {}

  static isStamp(stamp: string): boolean {
    return stamp.startsWith(PREFIX);
  }

  static namesChangedBetween(...stamps: readonly [string, string]): string[] {
    const names = stamps.flatMap((stamp) => stamp.slice(PREFIX.length).split('/').filter(Boolean));
    return [...groupBy(names, (name) => name)].flatMap(([name, copies]) => (copies.length === 1 ? name : []));
  }

  /** The first call only takes note of the names. */
  async compare(): Promise<void> {
    if (!this.isCurrent) return;
    const info = await statIfPresent(this.disk, this.path);
    if (info && info.stamp === this.folderStamp) return;
    const rules = this.disk.path;
    const names = (await this.disk.list(this.path).catch(() => []))
      .filter((name) => mayBeEvidence(rules, rules.join(this.path, name)))
      .sort();
    this.stamp ||= PREFIX + names.join('/');
    this.folderStamp = info?.isSettled ? info.stamp : undefined;
    if (this.stamp === PREFIX + names.join('/')) return;

    this.changedNames = NamesState.namesChangedBetween(this.stamp, PREFIX + names.join('/'));
    this.isCurrent = false;
    this.onEnd();
  }
}
