// A state that tracks which checksum files and signatures a folder contains. Other files do not affect it.
import { groupBy } from '../common/collections';
import { statIfPresent, type Disk, type PathRules } from '../engine/disk/disk';
import type { FileState } from '../engine/results';
import { mayHoldAttestations } from '../signatures/sigstore-files';
import { mayBeEvidence } from '../verify';

/** For each scope, a test for the names that a state tracks. The state's stamp starts with the scope's key. */
const SCOPES = {
  names: mayBeEvidence,
  attestations: (rules: PathRules, path: string): boolean => mayHoldAttestations(rules.basename(path)) === 'likely',
};
export type NamesScope = keyof typeof SCOPES;
export const NAMES_SCOPES = Object.keys(SCOPES) as NamesScope[];

export class NamesState implements FileState {
  isCurrent = true;
  /** The scope followed by the tracked names, separated by slashes. */
  stamp = '';
  changedNames: string[] = [];
  /** While the folder keeps this stamp, it need not be listed again. */
  private folderStamp: string | undefined;

  constructor(
    private readonly disk: Disk,
    readonly path: string,
    private readonly scope: NamesScope,
    private readonly onEnd: () => void,
  ) {}

  /** Returns the scope that a stamp starts with, or `undefined` if the stamp belongs to another kind of state. */
  static scopeOf(stamp: string): NamesScope | undefined {
    return NAMES_SCOPES.find((scope) => stamp.startsWith(`${scope}/`));
  }

  static namesChangedBetween(...stamps: readonly [string, string]): string[] {
    const names = stamps.flatMap((stamp) => stamp.split('/').slice(1).filter(Boolean));
    return [...groupBy(names, (name) => name)].flatMap(([name, copies]) => (copies.length === 1 ? name : []));
  }

  tracks(path: string): boolean {
    return SCOPES[this.scope](this.disk.path, path);
  }

  /** Lists the folder, and ends the state if the tracked names have changed. The first call only records the names. */
  async checkForChanges(): Promise<void> {
    if (!this.isCurrent) return;
    const info = await statIfPresent(this.disk, this.path);
    if (info && info.stamp === this.folderStamp) return;
    const names = await this.disk.list(this.path).catch(() => []);
    const followed = names.filter((name) => this.tracks(this.disk.path.join(this.path, name))).sort();
    const stamp = `${this.scope}/${followed.join('/')}`;
    this.stamp ||= stamp;
    this.folderStamp = info?.isSettled ? info.stamp : undefined;
    if (this.stamp === stamp) return;

    this.changedNames = NamesState.namesChangedBetween(this.stamp, stamp);
    this.isCurrent = false;
    this.onEnd();
  }
}
