// The state of which files of a certain kind a folder holds. Other files may come and go without ending it.
import { statIfPresent, type Disk } from '../engine/disk/disk';
import type { FileState } from '../engine/results';

export class NamesState implements FileState {
  isCurrent = true;
  /** The folder's own stamp, when it was last seen with these names. */
  stamp = '';
  private isSettled = false;
  private names: string | undefined;

  constructor(
    private readonly disk: Disk,
    readonly path: string,
    readonly isRelevant: (name: string) => boolean,
    private readonly onEnd: () => void,
  ) {}

  /** The first call only takes note of the names. */
  async compare(): Promise<void> {
    if (!this.isCurrent) return;
    const info = await statIfPresent(this.disk, this.path);
    if (this.isSettled && info?.stamp === this.stamp) return;
    const names = (await this.disk.list(this.path).catch(() => [])).filter(this.isRelevant).sort().join('/');
    if ((this.names ??= names) === names) {
      this.stamp = info?.stamp ?? '';
      this.isSettled = info?.isSettled ?? false;
    } else {
      this.isCurrent = false;
      this.onEnd();
    }
  }
}
