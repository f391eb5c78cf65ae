// The states of the files that one run found to match or to be missing, stored in columns. A file event looks up one
// path and sets one byte. A file with any other result has a state of its own in the ledger.
import { itemAt } from '../common/collections';
import { fingerprint, FingerprintTable } from '../common/fingerprint';
import { eachLimited, Pacer, sleep } from '../common/pace';
import { withSeparator, type PathRules } from '../engine/disk/disk';
import { foldedPathKey } from '../engine/disk/same-file';
import { infoFrom, isSameState } from '../engine/disk/stamp';
import type { FileState } from '../engine/results';
import type { ResultStates, ResultTable } from '../verify';
import {
  ABSENT_STAMP,
  DEBOUNCE_MS,
  isTouched,
  MAX_STAMP_ATTEMPTS,
  STAMPS_AT_ONCE,
  type FileObservation,
} from './state';

/** The values for whether an entry's file is still current. The value is 0 until the entry is recorded. */
const CURRENT = 1;
const POSSIBLY_CHANGED = 2;
const ENDED = 3;

/** Flag: a later verification has read the file, so this hash is no longer returned from the cache. */
const NOT_FOR_CACHE = 1;
/** Flag: a later run has a result for the file, which replaces this one. */
const SUPERSEDED = 2;

/** Only this many missing files get a state. Watching a million would cost more than the run itself. */
const MAX_MISSING_FILES = 20_000;

/** What a run needs from the ledger and the disk. */
export interface RunContext {
  readonly rules: PathRules;
  /** The `foldedPathKey` of each path that has had a file event since the run began. */
  readonly touched: ReadonlySet<string>;
  /** The same as `Engine.stampFiles`. */
  stampsOf(paths: readonly string[], signal?: AbortSignal): Promise<string[]>;
  /**
   * Tells a file's other states what the run has observed. `print` is the fingerprint of the `foldedPathKey` of the file's
   * path.
   */
  invalidateConflicting(sighting: FileObservation, pathFingerprint: number): void;
  /** Called when a state stops or starts being current. */
  onChange(): void;
}

/** A file that matched. */
export interface RunMatch {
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
  private missingCount = 0;
  private readonly staleness: Uint8Array;
  private readonly flags: Uint8Array;
  /** When each stamp was recorded. */
  private readonly times: Float64Array;
  private readonly folderNumbers: Uint32Array;
  /**
   * The folders, by their `foldedPathKey` with a trailing separator. `example` is the index of a file in the folder,
   * preferably one that exists.
   */
  private readonly folders = new Map<string, { readonly number: number; example: number }>();
  /** The `foldedPathKey` of each of those folders, and of all their ancestors. */
  private readonly ancestors = new Set<string>();
  private readonly byPath: FingerprintTable;
  /**
   * Linked lists of the entries whose paths have the same fingerprint. Each value is the next entry's index plus one,
   * or 0 at the end.
   */
  private readonly nextWithFingerprint: Uint32Array;
  /** For each entry that may have changed, the number of its latest file event. */
  private readonly possiblyChanged = new Map<number, number>();
  private events = 0;
  private isComparisonDue = false;

  constructor(
    private readonly rows: ResultTable,
    private readonly context: RunContext,
  ) {
    const { length } = rows;
    this.staleness = new Uint8Array(length);
    this.flags = new Uint8Array(length);
    this.times = new Float64Array(length);
    this.folderNumbers = new Uint32Array(length);
    this.byPath = new FingerprintTable(length);
    this.nextWithFingerprint = new Uint32Array(length);
  }

  get length(): number {
    return this.staleness.length;
  }

  get hasChanges(): boolean {
    return this.changes > 0;
  }

  record(index: number): void {
    const stamp = this.stampAt(index);
    if (stamp === ABSENT_STAMP && ++this.missingCount > MAX_MISSING_FILES) return;
    const { rules, touched } = this.context;
    const path = this.rows.pathAt(index);
    const key = foldedPathKey(path);
    this.staleness[index] = CURRENT;
    const pathFingerprint = fingerprint(key);
    const first = this.byPath.add(pathFingerprint, index);
    if (first !== undefined) {
      this.nextWithFingerprint[index] = itemAt(this.nextWithFingerprint, first);
      this.nextWithFingerprint[first] = index + 1;
    }
    this.folderNumbers[index] = this.numberOfFolder(key, index);
    if (stamp !== ABSENT_STAMP) {
      this.times[index] = Date.now();
      this.liveMatches++;
    }
    this.context.invalidateConflicting(this.observationAt(index, path, stamp), pathFingerprint);
    if (isTouched(rules, touched, key)) this.markPossiblyChanged(index);
  }

  isCurrent(index: number): boolean {
    return (this.staleness[index] ?? 0) <= CURRENT;
  }

  stateAt(index: number): FileState | undefined {
    if (!this.staleness[index]) return undefined;
    return new EntryState(this, index, this.rows.pathAt(index), this.stampAt(index));
  }

  concerns(path: string): boolean {
    const key = foldedPathKey(path);
    return this.ancestors.has(key) || this.indexesForKey(key).length > 0;
  }

  oneInEachFolder(): FileState[] {
    const states = [...this.folders.values()].flatMap(({ example }) => this.stateAt(example) ?? []);
    return states.sort((a, b) => Number(a.stamp === ABSENT_STAMP) - Number(b.stamp === ABSENT_STAMP));
  }

  /** Handles a file event on the file or folder whose `foldedPathKey` is `key`. */
  touch(key: string): void {
    for (const index of this.indexesForKey(key)) this.markPossiblyChanged(index);
    if (!this.ancestors.has(key)) return;
    const prefix = withSeparator(this.context.rules, key);
    const isUnder = Array.from(this.folders.keys(), (folder) => folder.startsWith(prefix));
    for (let index = 0; index < this.length; index++)
      if (isUnder[itemAt(this.folderNumbers, index)]) this.markPossiblyChanged(index);
  }

  /** Ends the states that contradict what has just been observed about a file. */
  reconcile({ path, stamp, digests, isFresh, isOfRun }: FileObservation, pathFingerprint: number): void {
    const { entries } = this.rows.layout;
    for (let index = this.byPath.get(pathFingerprint); index !== undefined; index = this.nextInChain(index)) {
      const digest = digests?.[entries.algorithmAt(index).id];
      const agrees =
        isSameState(this.stampAt(index), stamp) && (digest === undefined || digest === entries.expectedAt(index));
      // Another path may have the same fingerprint. Comparing paths is slow, so it is done only before ending a state.
      if (!agrees && this.rows.pathAt(index) !== path) continue;
      if (!agrees) this.setStaleness(index, ENDED);
      if (isFresh) this.setFlag(index, NOT_FOR_CACHE);
      if (isOfRun && digest !== undefined) this.setFlag(index, SUPERSEDED);
    }
  }

  /** Returns the matches whose paths have `key` as their `foldedPathKey`. */
  matchesForKey(key: string): RunMatch[] {
    return this.indexesForKey(key).flatMap((index) => this.matchAt(index) ?? []);
  }

  /** Yields the matches that no later run has superseded. */
  *remainingMatches(): Generator<RunMatch> {
    for (let index = 0; index < this.length; index++) {
      const match = this.hasFlag(index, SUPERSEDED) ? undefined : this.matchAt(index);
      if (match) yield match;
    }
  }

  checkForChanges(signal?: AbortSignal): Promise<void> {
    const indexes: number[] = [];
    for (let index = 0; index < this.length; index++) if (this.isOpen(index)) indexes.push(index);
    return this.compareSome(indexes, signal);
  }

  async compareSome(indexes: readonly number[], signal?: AbortSignal): Promise<void> {
    let pending = indexes;
    for (let attempts = 0; attempts < MAX_STAMP_ATTEMPTS && pending.length > 0; attempts++) {
      await this.checkStamps(pending, signal);
      pending = pending.filter((index) => this.possiblyChanged.has(index));
    }
  }

  private async checkStamps(indexes: readonly number[], signal?: AbortSignal): Promise<void> {
    const pacer = new Pacer(signal);
    const starts = Array.from({ length: Math.ceil(indexes.length / STAMPS_AT_ONCE) }, (_, at) => at * STAMPS_AT_ONCE);
    await eachLimited(starts, 3, async (start) => {
      if (pacer.isDue(1)) await pacer.pause();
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
    const doubt = this.possiblyChanged.get(index);
    if (!isSameState(this.stampAt(index), stamp)) {
      this.setStaleness(index, ENDED);
      this.context.invalidateConflicting({ path, stamp }, fingerprint(foldedPathKey(path)));
    } else if (doubt !== undefined && !this.isSettled(index)) this.setStaleness(index, ENDED);
    else if (doubt !== undefined && doubt <= events) this.setStaleness(index, CURRENT);
  }

  private markPossiblyChanged(index: number): void {
    if (!this.isOpen(index)) return;
    this.setStaleness(index, POSSIBLY_CHANGED);
    this.possiblyChanged.set(index, ++this.events);
    if (!this.isComparisonDue) void this.recheckPossiblyChanged();
  }

  /** Checks the stamps of the files that may have changed. If the stamps cannot be read, the states stay `POSSIBLY_CHANGED`. */
  private async recheckPossiblyChanged(): Promise<void> {
    this.isComparisonDue = true;
    for (let seen = -1; seen < this.events;) {
      await sleep(DEBOUNCE_MS);
      seen = this.events;
      await this.checkStamps([...this.possiblyChanged.keys()]).catch(() => undefined);
    }
    this.isComparisonDue = false;
  }

  private setStaleness(index: number, newStaleness: number): void {
    const old = this.staleness[index];
    if (old === newStaleness || old === ENDED) return;
    const wasLive = this.isLive(index);
    this.staleness[index] = newStaleness;
    if (newStaleness !== POSSIBLY_CHANGED) this.possiblyChanged.delete(index);
    if (wasLive && newStaleness === ENDED) this.liveMatches--;
    this.changes += Number(old === CURRENT) - Number(newStaleness === CURRENT);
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
    return this.staleness[index] === CURRENT || this.staleness[index] === POSSIBLY_CHANGED;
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

  private observationAt(index: number, path: string, stamp: string): FileObservation {
    return stamp === ABSENT_STAMP ? { path, stamp } : { path, stamp, digests: this.digestsAt(index), isOfRun: true };
  }

  private digestsAt(index: number): Record<string, string> {
    const { entries } = this.rows.layout;
    return { [entries.algorithmAt(index).id]: entries.expectedAt(index) };
  }

  private matchAt(index: number): RunMatch | undefined {
    const size = this.rows.sizeAt(index);
    const state = size === undefined ? undefined : this.stateAt(index);
    if (size === undefined || !state) return undefined;
    // Do not cache a file whose size differs from its stamp. A file under /proc has the same stamp whatever it
    // contains, and only its size reveals that.
    const isKnown = !this.hasFlag(index, NOT_FOR_CACHE) && size === parseInt(state.stamp);
    const hasEnded = this.staleness[index] === ENDED;
    return { state, hasEnded, size, isSettled: this.isSettled(index), digests: isKnown ? this.digestsAt(index) : {} };
  }

  private indexesForKey(key: string): number[] {
    const indexes: number[] = [];
    for (let index = this.byPath.get(fingerprint(key)); index !== undefined; index = this.nextInChain(index))
      if (foldedPathKey(this.rows.pathAt(index)) === key) indexes.push(index);
    return indexes;
  }

  private nextInChain(index: number): number | undefined {
    const link = this.nextWithFingerprint[index];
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

  checkForChanges(): Promise<void> {
    return this.run.compareSome([this.index]);
  }
}
