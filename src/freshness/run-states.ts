// The states of the files that one run found to match or to be missing, stored in columns. A file event looks up one
// path and sets one byte. A file with any other result has a state of its own in the ledger.
import { itemAt } from '../common/collections';
import { fingerprint, FingerprintTable } from '../common/fingerprint';
import { eachLimited, Pacer, sleep } from '../common/pace';
import { withSeparator, type PathRules } from '../engine/disk/disk';
import { likeness } from '../engine/disk/same-file';
import { infoFrom, isSameState } from '../engine/disk/stamp';
import type { FileState } from '../engine/results';
import type { ResultStates, ResultTable } from '../verify';
import { ABSENT_STAMP, BURST_MS, isTouched, MOST_LOOKS, STAMPS_AT_ONCE, type Sighting } from './state';

/** The values for whether an entry's file is still current. The value is 0 until the entry is recorded. */
const CURRENT = 1;
const DOUBTED = 2;
const ENDED = 3;

/** Flag: a later verification has read the file, so this hash is no longer returned from the cache. */
const NOT_FOR_CACHE = 1;
/** Flag: a later run has a result for the file, which replaces this one. */
const SUPERSEDED = 2;

/** Only this many missing files get a state. Watching a million would cost more than the run itself. */
const MOST_ABSENCES = 20_000;

/** What a run needs from the ledger and the disk. */
export interface RunContext {
  readonly rules: PathRules;
  /** The `likeness` of each path that has had a file event since the run began. */
  readonly touched: ReadonlySet<string>;
  /** The same as `Engine.stampFiles`. */
  stampsOf(paths: readonly string[], signal?: AbortSignal): Promise<string[]>;
  /**
   * Tells a file's other states what the run has observed. `print` is the fingerprint of the `likeness` of the file's
   * path.
   */
  share(sighting: Sighting, print: number): void;
  /** Called when a state stops or starts being current. */
  onChange(): void;
}

/** A file that matched. */
export interface Match {
  readonly state: FileState;
  readonly hasEnded: boolean;
  readonly size: number;
  readonly isSettled: boolean;
  /** The file's hash, or an empty object if the hash may not be returned from the cache. */
  readonly digests: Readonly<Record<string, string>>;
}

export class RunStates implements ResultStates {
  /** The number of matches that have neither ended nor been superseded. */
  liveMatches = 0;
  private changes = 0;
  private absences = 0;
  private readonly standings: Uint8Array;
  private readonly flags: Uint8Array;
  /** When each stamp was recorded. */
  private readonly times: Float64Array;
  private readonly folderNumbers: Uint32Array;
  /**
   * The folders, by their `likeness` with a trailing separator. `example` is the index of a file in the folder,
   * preferably one that exists.
   */
  private readonly folders = new Map<string, { readonly number: number; example: number }>();
  /** The `likeness` of each of those folders, and of all their ancestors. */
  private readonly ancestors = new Set<string>();
  private readonly byPath: FingerprintTable;
  /**
   * Linked lists of the entries whose paths have the same fingerprint. Each value is the next entry's index plus one,
   * or 0 at the end.
   */
  private readonly alike: Uint32Array;
  /** For each entry that may have changed, the number of its latest file event. */
  private readonly doubts = new Map<number, number>();
  private events = 0;
  private isComparisonDue = false;

  constructor(
    private readonly rows: ResultTable,
    private readonly context: RunContext,
  ) {
    const { length } = rows;
    this.standings = new Uint8Array(length);
    this.flags = new Uint8Array(length);
    this.times = new Float64Array(length);
    this.folderNumbers = new Uint32Array(length);
    this.byPath = new FingerprintTable(length);
    this.alike = new Uint32Array(length);
  }

  get length(): number {
    return this.standings.length;
  }

  get hasChanges(): boolean {
    return this.changes > 0;
  }

  record(index: number): void {
    const stamp = this.stampAt(index);
    if (stamp === ABSENT_STAMP && ++this.absences > MOST_ABSENCES) return;
    const { rules, touched } = this.context;
    const path = this.rows.pathAt(index);
    const key = likeness(path);
    this.standings[index] = CURRENT;
    const print = fingerprint(key);
    const first = this.byPath.add(print, index);
    if (first !== undefined) {
      this.alike[index] = itemAt(this.alike, first);
      this.alike[first] = index + 1;
    }
    this.folderNumbers[index] = this.numberOfFolder(key, index);
    if (stamp !== ABSENT_STAMP) {
      this.times[index] = Date.now();
      this.liveMatches++;
    }
    this.context.share(this.sightingAt(index, path, stamp), print);
    if (isTouched(rules, touched, key)) this.doubt(index);
  }

  isCurrent(index: number): boolean {
    return (this.standings[index] ?? 0) <= CURRENT;
  }

  stateAt(index: number): FileState | undefined {
    if (!this.standings[index]) return undefined;
    return new EntryState(this, index, this.rows.pathAt(index), this.stampAt(index));
  }

  concerns(path: string): boolean {
    const key = likeness(path);
    return this.ancestors.has(key) || this.indexesLike(key).length > 0;
  }

  oneInEachFolder(): FileState[] {
    const states = [...this.folders.values()].flatMap(({ example }) => this.stateAt(example) ?? []);
    return states.sort((a, b) => Number(a.stamp === ABSENT_STAMP) - Number(b.stamp === ABSENT_STAMP));
  }

  /** Handles a file event on the file or folder whose `likeness` is `key`. */
  touch(key: string): void {
    for (const index of this.indexesLike(key)) this.doubt(index);
    if (!this.ancestors.has(key)) return;
    const prefix = withSeparator(this.context.rules, key);
    const isUnder = Array.from(this.folders.keys(), (folder) => folder.startsWith(prefix));
    for (let index = 0; index < this.length; index++) if (isUnder[itemAt(this.folderNumbers, index)]) this.doubt(index);
  }

  /** Ends the states that contradict what has just been observed about a file. */
  reconcile({ path, stamp, digests, isFresh, isOfRun }: Sighting, print: number): void {
    const { entries } = this.rows.layout;
    for (let index = this.byPath.get(print); index !== undefined; index = this.nextAlike(index)) {
      const digest = digests?.[entries.algorithmAt(index).id];
      const agrees =
        isSameState(this.stampAt(index), stamp) && (digest === undefined || digest === entries.expectedAt(index));
      // Another path may have the same fingerprint. Comparing paths is slow, so it is done only before ending a state.
      if (!agrees && this.rows.pathAt(index) !== path) continue;
      if (!agrees) this.setStanding(index, ENDED);
      if (isFresh) this.setFlag(index, NOT_FOR_CACHE);
      if (isOfRun && digest !== undefined) this.setFlag(index, SUPERSEDED);
    }
  }

  /** Returns the matches whose paths have `key` as their `likeness`. */
  matchesLike(key: string): Match[] {
    return this.indexesLike(key).flatMap((index) => this.matchAt(index) ?? []);
  }

  /** Yields the matches that no later run has superseded. */
  *remainingMatches(): Generator<Match> {
    for (let index = 0; index < this.length; index++) {
      const match = this.hasFlag(index, SUPERSEDED) ? undefined : this.matchAt(index);
      if (match) yield match;
    }
  }

  compare(signal?: AbortSignal): Promise<void> {
    const indexes: number[] = [];
    for (let index = 0; index < this.length; index++) if (this.isOpen(index)) indexes.push(index);
    return this.compareSome(indexes, signal);
  }

  async compareSome(indexes: readonly number[], signal?: AbortSignal): Promise<void> {
    let pending = indexes;
    for (let looks = 0; looks < MOST_LOOKS && pending.length > 0; looks++) {
      await this.lookAt(pending, signal);
      pending = pending.filter((index) => this.doubts.has(index));
    }
  }

  private async lookAt(indexes: readonly number[], signal?: AbortSignal): Promise<void> {
    const pacer = new Pacer(signal);
    const starts = Array.from({ length: Math.ceil(indexes.length / STAMPS_AT_ONCE) }, (_, at) => at * STAMPS_AT_ONCE);
    await eachLimited(starts, 3, async (start) => {
      if (pacer.isDue(1)) await pacer.rest();
      const own = indexes.slice(start, start + STAMPS_AT_ONCE);
      const paths = own.map((index) => this.rows.pathAt(index));
      const { events } = this;
      const stamps = await this.context.stampsOf(paths, signal);
      own.forEach((index, at) => this.applyStamp(index, itemAt(paths, at), itemAt(stamps, at) || ABSENT_STAMP, events));
    });
  }

  /**
   * Updates an entry's state from its file's current stamp. `events` is the event count from before the stamp was
   * taken.
   */
  private applyStamp(index: number, path: string, stamp: string, events: number): void {
    const doubt = this.doubts.get(index);
    if (!isSameState(this.stampAt(index), stamp)) {
      this.setStanding(index, ENDED);
      this.context.share({ path, stamp }, fingerprint(likeness(path)));
    } else if (doubt !== undefined && !this.isSettled(index)) this.setStanding(index, ENDED);
    else if (doubt !== undefined && doubt <= events) this.setStanding(index, CURRENT);
  }

  private doubt(index: number): void {
    if (!this.isOpen(index)) return;
    this.setStanding(index, DOUBTED);
    this.doubts.set(index, ++this.events);
    if (!this.isComparisonDue) void this.resolveDoubts();
  }

  /** Checks the stamps of the files that may have changed. If the stamps cannot be read, the states stay `DOUBTED`. */
  private async resolveDoubts(): Promise<void> {
    this.isComparisonDue = true;
    for (let seen = -1; seen < this.events;) {
      await sleep(BURST_MS);
      seen = this.events;
      await this.lookAt([...this.doubts.keys()]).catch(() => undefined);
    }
    this.isComparisonDue = false;
  }

  private setStanding(index: number, standing: number): void {
    const old = this.standings[index];
    if (old === standing || old === ENDED) return;
    const wasLive = this.isLive(index);
    this.standings[index] = standing;
    if (standing !== DOUBTED) this.doubts.delete(index);
    if (wasLive && standing === ENDED) this.liveMatches--;
    this.changes += Number(old === CURRENT) - Number(standing === CURRENT);
    this.context.onChange();
  }

  private setFlag(index: number, flag: number): void {
    if (flag === SUPERSEDED && this.isLive(index)) this.liveMatches--;
    this.flags[index] = itemAt(this.flags, index) | flag;
  }

  private hasFlag(index: number, flag: number): boolean {
    return (itemAt(this.flags, index) & flag) !== 0;
  }

  /** Checks whether the entry has a state that has not ended. */
  private isOpen(index: number): boolean {
    return this.standings[index] === CURRENT || this.standings[index] === DOUBTED;
  }

  private isLive(index: number): boolean {
    return this.stampAt(index) !== ABSENT_STAMP && this.isOpen(index) && !this.hasFlag(index, SUPERSEDED);
  }

  /** Returns false if another write could have left the same stamp, so that an equal stamp proves nothing. */
  private isSettled(index: number): boolean {
    const stamp = this.stampAt(index);
    return stamp === ABSENT_STAMP || infoFrom(stamp, this.times[index]).isSettled;
  }

  private stampAt(index: number): string {
    return this.rows.stampAt(index) ?? ABSENT_STAMP;
  }

  private sightingAt(index: number, path: string, stamp: string): Sighting {
    return stamp === ABSENT_STAMP ? { path, stamp } : { path, stamp, digests: this.digestsAt(index), isOfRun: true };
  }

  private digestsAt(index: number): Record<string, string> {
    const { entries } = this.rows.layout;
    return { [entries.algorithmAt(index).id]: entries.expectedAt(index) };
  }

  private matchAt(index: number): Match | undefined {
    const size = this.rows.sizeAt(index);
    const state = size === undefined ? undefined : this.stateAt(index);
    if (size === undefined || !state) return undefined;
    // Do not cache a file whose size differs from its stamp. A file under /proc has the same stamp whatever it
    // contains, and only its size reveals that.
    const isKnown = !this.hasFlag(index, NOT_FOR_CACHE) && size === parseInt(state.stamp);
    const hasEnded = this.standings[index] === ENDED;
    return { state, hasEnded, size, isSettled: this.isSettled(index), digests: isKnown ? this.digestsAt(index) : {} };
  }

  private indexesLike(key: string): number[] {
    const indexes: number[] = [];
    for (let index = this.byPath.get(fingerprint(key)); index !== undefined; index = this.nextAlike(index))
      if (likeness(this.rows.pathAt(index)) === key) indexes.push(index);
    return indexes;
  }

  private nextAlike(index: number): number | undefined {
    const link = this.alike[index];
    return link ? link - 1 : undefined;
  }

  private numberOfFolder(key: string, index: number): number {
    const { sep, dirname } = this.context.rules;
    const prefix = key.slice(0, key.lastIndexOf(sep) + 1);
    const known = this.folders.get(prefix);
    if (known && this.stampAt(known.example) === ABSENT_STAMP) known.example = index;
    if (known) return known.number;
    this.folders.set(prefix, { number: this.folders.size, example: index });
    for (let above = dirname(key); !this.ancestors.has(above); above = dirname(above)) this.ancestors.add(above);
    return this.folders.size - 1;
  }
}

/** A `FileState` view of one entry in the columns. */
class EntryState implements FileState {
  constructor(
    private readonly run: RunStates,
    private readonly index: number,
    readonly path: string,
    readonly stamp: string,
  ) {}

  get isCurrent(): boolean {
    return this.run.isCurrent(this.index);
  }

  compare(): Promise<void> {
    return this.run.compareSome([this.index]);
  }
}
