import { addTo } from '../common/collections';
import { eachLimited, Pacer, sleep } from '../common/pace';
import { statIfPresent, withSeparator, type Disk, type FileInfo } from '../engine/disk/disk';
import { stampsOf } from '../engine/disk/stamp-files';
import { foldedPathKey } from '../engine/disk/same-file';
import { isSameState } from '../engine/disk/stamp';
import type { Engine, Hashed } from '../engine/engine';
import type { FileState, HashedFile } from '../engine/results';
import type { ResultTable } from '../verify';
import { Marks } from './marks';
import { NAMES_SCOPES, NamesState, type NamesScope } from './names';
import { RunStates, type RunMatch } from './run-states';
import { Runs, type Run } from './runs';
import {
  ABSENT_STAMP,
  DEBOUNCE_MS,
  isTouched,
  isWorthAskingEngine,
  MAX_STAMP_ATTEMPTS,
  STATS_AT_ONCE,
  type FileObservation,
} from './state';

const MAX_FILES = 1_000_000;
/** A delay that is longer than one tick of the clock that is used for file timestamps. */
const TICK_MS = 25;

export type RunTracker = (rows: ResultTable, mark: Omit<Run['mark'], 'number'>) => RunStates;

export interface ListState extends FileState {
  /** The state of the saved file alone, or `undefined` if unsaved text was read. */
  readonly onDisk: FileState | undefined;
}

/**
 * One state of one file. A state that has `ended` never becomes current again: reading the same bytes creates a new
 * state.
 */
class State implements FileState {
  staleness: 'current' | 'doubted' | 'ended' = 'current';
  /** The number of file events so far. A comparison uses it to tell whether an event arrived while it was running. */
  events = 0;
  /** All the hashes that were ever computed in this state. A later hash that differs reveals corruption. */
  seen: Hashed['digests'] | undefined;
  /** The hashes that may be returned without reading the file, and the operation that read it. */
  cached: (Hashed & { readonly reader: object }) | undefined;

  constructor(
    private readonly ledger: Ledger,
    readonly path: string,
    readonly stamp: string,
    /** False if another write could have left the same stamp, so that an equal stamp proves nothing. */
    public isSettled: boolean,
  ) {}

  get isCurrent(): boolean {
    return this.staleness === 'current';
  }

  isOf(info: FileInfo | undefined): boolean {
    return info === undefined ? this.stamp === ABSENT_STAMP : isSameState(this.stamp, info.stamp);
  }

  checkForChanges(): Promise<void> {
    return this.ledger.checkForChanges(this);
  }
}

/**
 * Records the last known state of each file on a disk. Every result depends on one of these states. The plain results
 * of a checksum file are kept in columns, for each run. Every other file has a `State` object.
 */
export class Ledger {
  /** Increases whenever a state stops or starts being current, so that values derived from states can be cached. */
  revision = 0;
  /** The state of the user's keys. The mark of a signed file depends on it. */
  keysState = new State(this, '', '', true);
  private readonly files = new Map<string, State>();
  private readonly texts = new Map<string, State>();
  private readonly runs = new Runs();
  readonly marks: Marks;
  /**
   * The paths of files by their `foldedPathKey`. A checksum file, a file event and the Explorer may each spell a path
   * differently.
   */
  private readonly spellings = new Map<string, string[]>();
  /** The `foldedPathKey` of each folder above the files. */
  private readonly folders = new Set<string>();
  /** The states that track the names in a folder, by scope and by the `foldedPathKey` of that folder. */
  private readonly names = new Map<string, NamesState>();
  private readonly possiblyChanged = new Set<State>();
  /** For each running operation, the `foldedPathKey` of each path that has had a file event since the operation began. */
  private readonly activeWatches = new Set<Set<string>>();

  constructor(
    private readonly disk: Disk,
    /** Called after every change. `isOfState` is false if only a mark has changed. */
    private readonly onChange: (isOfState: boolean) => void = () => undefined,
  ) {
    this.marks = new Marks(disk, this.runs, () => onChange(false));
  }

  /**
   * Handles a file event on a file or a folder. The results that depend on it are out of date at once, and become
   * current again only if its stamp turns out to be unchanged.
   */
  touch(path: string): void {
    const key = foldedPathKey(path);
    const doubtAll = (paths: readonly string[] = []): void => {
      for (const state of paths.map((path) => this.files.get(path))) if (state) this.markPossiblyChanged(state);
    };
    for (const touched of this.activeWatches) touched.add(key);
    this.runs.touch(key);
    for (const scope of NAMES_SCOPES) {
      const names = this.names.get(`${scope} ${this.disk.path.dirname(key)}`);
      if (names?.tracks(path)) void names.checkForChanges();
    }
    // The parent folder is affected too. It has a state of its own if a renamed file was checked in place of a listed
    // one.
    for (const own of [key, this.disk.path.dirname(key)]) doubtAll(this.spellings.get(own));
    if (!this.folders.has(key)) return;
    const prefix = withSeparator(this.disk.path, key);
    for (const [other, paths] of this.spellings) if (other.startsWith(prefix)) doubtAll(paths);
  }

  /** Returns a file's current state, for code that reads the file by other means. Call it before reading. */
  observe(path: string): Promise<FileState> {
    return this.trackEvents(async (touched) => {
      const info = await settledInfo(this.disk, path).catch(() => undefined);
      if (info) this.runs.reconcile({ path, stamp: info.stamp });
      const old = this.files.get(path);
      if (info && old?.isOf(info) && old.isSettled) return old;
      return info ? this.beginState(path, info.stamp, info.isSettled, touched) : this.endedState(path, '');
    });
  }

  /** Returns the state of a missing file, which ends when the file appears. Returns `undefined` if the path exists. */
  observeAbsence(path: string): Promise<FileState | undefined> {
    return this.trackEvents(async (touched) => {
      if (await statIfPresent(this.disk, path)) return undefined;
      const old = this.files.get(path);
      return old?.stamp === ABSENT_STAMP ? old : this.beginState(path, ABSENT_STAMP, true, touched);
    });
  }

  /** Returns the state of a folder's set of checksum files and signatures, which ends when one is added or removed. */
  async observeNames(folder: string, scope: NamesScope = 'names'): Promise<FileState> {
    const key = `${scope} ${foldedPathKey(folder)}`;
    const known = this.names.get(key);
    await known?.checkForChanges();
    if (known?.isCurrent && known.path === folder) return known;
    const state = new NamesState(this.disk, folder, scope, () => this.notifyChange());
    this.names.set(key, state);
    await state.checkForChanges();
    return state;
  }

  /**
   * Returns the state that a stored result depends on. The state has already ended, unless the file still has that
   * stamp.
   */
  async restore(path: string, stamp: string): Promise<FileState> {
    if (stamp === ABSENT_STAMP) return (await this.observeAbsence(path)) ?? this.endedState(path, stamp);
    const scope = NamesState.scopeOf(stamp);
    if (scope !== undefined) {
      const names = await this.observeNames(path, scope);
      if (names.stamp === stamp) return names;
      return Object.assign(this.endedState(path, stamp), {
        changedNames: NamesState.namesChangedBetween(stamp, names.stamp),
      });
    }
    const known = this.files.get(path);
    const state = known?.isCurrent && known.stamp === stamp ? known : await this.observe(path);
    return stamp !== '' && isSameState(state.stamp, stamp) ? state : this.endedState(path, stamp);
  }

  /**
   * Returns the state of a checksum file, which also ends when `edited` is called for it. Unsaved text has no stamp to
   * store.
   */
  async observeList(path: string, isUnsaved = false): Promise<ListState> {
    const text = this.texts.get(foldedPathKey(path)) ?? new State(this, path, '', true);
    this.texts.set(foldedPathKey(path), text);
    const onDisk = await this.observe(path);
    return {
      path,
      stamp: isUnsaved ? '' : onDisk.stamp,
      onDisk: isUnsaved ? undefined : onDisk,
      get isCurrent() {
        return text.isCurrent && onDisk.isCurrent;
      },
      checkForChanges: () => onDisk.checkForChanges(),
    };
  }

  edited(path: string): void {
    const state = this.texts.get(foldedPathKey(path));
    this.texts.delete(foldedPathKey(path));
    if (state) this.setStaleness(state, 'ended');
  }

  keysChanged(): void {
    this.setStaleness(this.keysState, 'ended');
    this.keysState = new State(this, '', '', true);
  }

  async checkForChanges(state: State): Promise<void> {
    for (let attempts = 0; attempts < MAX_STAMP_ATTEMPTS && this.files.get(state.path) === state; attempts++) {
      const { events } = state;
      const info = await statIfPresent(this.disk, state.path);
      if (!state.isOf(info)) this.runs.reconcile({ path: state.path, stamp: info?.stamp ?? ABSENT_STAMP });
      if (!state.isOf(info) || (state.staleness === 'doubted' && !state.isSettled)) this.end(state);
      else if (state.events === events && state.staleness === 'doubted') this.setStaleness(state, 'current');
      if (state.staleness !== 'doubted') return;
    }
  }

  /**
   * Runs `work`, and gives it a function that starts tracking the states of a table's files. Each match gets the mark
   * that is passed to that function. `isFresh` means that the work reads every file and takes nothing from the cache.
   */
  async trackRuns<T>(
    { engine, isFresh }: { engine: Engine; isFresh: boolean },
    work: (track: RunTracker) => Promise<T>,
  ): Promise<T> {
    const started: Run[] = [];
    const track = (touched: ReadonlySet<string>, rows: ResultTable, mark: Omit<Run['mark'], 'number'>): RunStates => {
      const states: RunStates = new RunStates(rows, {
        rules: this.disk.path,
        touched,
        stampsOf: (paths, signal) =>
          isWorthAskingEngine(this.disk.path, paths.length)
            ? engine.stampFiles(paths, { signal })
            : stampsOf(this.disk, paths),
        invalidateConflicting: (observation, pathFingerprint) =>
          this.invalidateConflicting(
            isFresh && observation.digests ? { ...observation, isFresh } : observation,
            pathFingerprint,
            states,
          ),
        onChange: () => this.notifyChange(),
      });
      const run = { states, mark: { ...mark, number: this.marks.startRun() } };
      started.push(run);
      this.runs.add(run);
      return states;
    };
    try {
      return await this.trackEvents((touched) => work((...table) => track(touched, ...table)));
    } finally {
      for (const { match, mark } of started.flatMap((run) => this.runs.finish(run)))
        this.marks.keep({ ...mark, state: this.adoptMatch(match) });
    }
  }

  /** Runs `work`, and gives it a set that collects the paths that have file events while it runs. */
  async trackEvents<T>(work: (touched: ReadonlySet<string>) => Promise<T>): Promise<T> {
    const touched = new Set<string>();
    this.activeWatches.add(touched);
    return work(touched).finally(() => this.activeWatches.delete(touched));
  }

  /**
   * Records a file's current `info`, or that the file is missing, and ends any state that disagrees. Returns the file's
   * cached hashes.
   */
  lookUp(path: string, info: FileInfo | undefined): Hashed | undefined {
    this.invalidateConflicting({ path, stamp: info?.stamp ?? ABSENT_STAMP });
    const state = this.files.get(path);
    let known: Hashed | undefined = state?.isSettled ? state.cached : undefined;
    for (const { match } of this.runs.matchesForKey(foldedPathKey(path))) {
      if (match.state.path === path && match.isSettled && !match.hasEnded)
        known = { size: match.size, ...known, digests: { ...match.digests, ...known?.digests } };
    }
    return known;
  }

  /** Attaches a state to the cached hashes that `lookUp` has just returned. */
  attachState(
    path: string,
    info: FileInfo,
    { size, digests, noValue }: Hashed,
    touched: ReadonlySet<string>,
  ): HashedFile {
    const file = { path, size, digests, ...(noValue && { noValue }) };
    return this.record(file, { ...info, isSettled: true }, touched, this, true);
  }

  /**
   * Records the hashes of a file that was read after `info` was taken. They are merged with the cached hashes if `adds`
   * is true or the same `reader` computed those. Otherwise they replace the cached hashes.
   */
  record(
    result: HashedFile,
    info: Omit<FileInfo, 'kind'>,
    touched: ReadonlySet<string>,
    reader: object,
    mergesWithCache: boolean,
  ): HashedFile & { readonly state: State } {
    const { path, size, digests, noValue, stamp: read = info.stamp } = result;
    // The engine's stamp belongs to the bytes that were hashed. If the disk's stamp agrees, use that, because it has
    // more detail on Windows.
    const isAsSeen = isSameState(read, info.stamp);
    const stamp = isAsSeen ? info.stamp : read;
    this.runs.reconcile({ path, stamp, digests, isFresh: !mergesWithCache });
    const old = this.files.get(path);
    const shared = Object.keys(digests).filter((id) => old?.seen?.[id] !== undefined);
    const isSame =
      old !== undefined &&
      isSameState(old.stamp, stamp) &&
      shared.every((id) => old.seen?.[id] === digests[id]) &&
      (old.isSettled || shared.length > 0);
    const state = isSame ? old : this.beginState(path, stamp, isAsSeen && info.isSettled, touched);
    state.isSettled ||= isAsSeen && info.isSettled;
    state.seen = state.seen ? { ...state.seen, ...digests } : digests;

    // A verification's hashes replace all the cached ones, because a file can be corrupted without a change to its
    // stamp.
    const kept = mergesWithCache || state.cached?.reader === reader ? state.cached : undefined;
    const lacking = (kept?.noValue ?? noValue) && { noValue: { ...kept?.noValue, ...noValue } };
    // Do not cache a file whose size differs from its `info`. A file under /proc has the same stamp whatever it
    // contains, and only its size reveals that.
    state.cached =
      size === info.size
        ? { size, digests: kept ? { ...kept.digests, ...digests } : digests, ...lacking, reader }
        : undefined;
    return { ...result, state };
  }

  /** Ends every state of a file that contradicts `sighting`, except the states of the run that observed it. */
  private invalidateConflicting(observation: FileObservation, pathFingerprint?: number, except?: RunStates): void {
    const { path, stamp, digests = {}, isFresh } = observation;
    this.runs.reconcile(observation, pathFingerprint, except);
    const state = this.files.get(path);
    if (!state) return;
    const hasOtherDigest = Object.entries(digests).some(([id, digest]) => (state.seen?.[id] ?? digest) !== digest);
    if (!isSameState(state.stamp, stamp) || hasOtherDigest) this.end(state);
    else if (isFresh) state.cached = undefined;
  }

  /** Creates a separate state for a match from a run that is no longer kept. */
  private adoptMatch({ state: { path, stamp, isCurrent }, hasEnded, size, isSettled, digests }: RunMatch): FileState {
    if (hasEnded) return this.endedState(path, stamp);
    const { state } = this.record({ path, size, digests }, { size, stamp, isSettled }, new Set(), this, true);
    if (!isCurrent) this.markPossiblyChanged(state);
    return state;
  }

  private beginState(path: string, stamp: string, isSettled: boolean, touched: ReadonlySet<string>): State {
    const old = this.files.get(path);
    const state = new State(this, path, stamp, isSettled);
    if (old) this.end(old);
    this.files.set(path, state);
    const { dirname } = this.disk.path;
    const key = foldedPathKey(path);
    if (!this.spellings.get(key)?.includes(path)) addTo(this.spellings, key, path);
    for (let folder = dirname(key); !this.folders.has(folder); folder = dirname(folder)) this.folders.add(folder);
    if (isTouched(this.disk.path, touched, key)) this.markPossiblyChanged(state);
    if (this.files.size > MAX_FILES)
      for (const oldest of this.files.values()) {
        if (this.files.size <= MAX_FILES * 0.9) break;
        this.end(oldest);
        this.marks.forget(oldest.path);
        if (this.spellings.get(foldedPathKey(oldest.path))?.length === 1)
          this.spellings.delete(foldedPathKey(oldest.path));
      }
    return state;
  }

  private endedState(path: string, stamp: string): State {
    const state = new State(this, path, stamp, true);
    state.staleness = 'ended';
    return state;
  }

  private markPossiblyChanged(state: State): void {
    state.events++;
    this.setStaleness(state, 'doubted');
    if (this.possiblyChanged.size === 0) void this.recheckPossiblyChanged();
    this.possiblyChanged.add(state);
  }

  private async recheckPossiblyChanged(): Promise<void> {
    await sleep(DEBOUNCE_MS);
    const states = [...this.possiblyChanged];
    this.possiblyChanged.clear();
    await checkAllForChanges(states);
  }

  private end(state: State): void {
    if (this.files.get(state.path) === state) this.files.delete(state.path);
    this.setStaleness(state, 'ended');
  }

  private setStaleness(state: State, standing: State['staleness']): void {
    if (state.staleness === standing || state.staleness === 'ended') return;
    state.staleness = standing;
    this.notifyChange();
  }

  private notifyChange(): void {
    this.revision++;
    this.onChange(true);
  }
}

/**
 * Compares each state with its file on disk. File watchers miss events, so call this whenever results become visible,
 * and when a run ends.
 */
export function checkAllForChanges(states: Iterable<FileState | undefined>, signal?: AbortSignal): Promise<void> {
  const pacer = new Pacer(signal);
  let last: FileState | undefined;
  return eachLimited(states, STATS_AT_ONCE, async (state) => {
    // Skip a repeated state. The rows of one file are next to each other.
    if (state !== last) await (last = state)?.checkForChanges();
    if (pacer.isDue()) await pacer.pause();
  });
}

/** Stats a file. If the file has only just been written, this waits for one clock tick and stats it again. */
export async function settledInfo(disk: Disk, path: string): Promise<FileInfo> {
  const info = await disk.stat(path);
  return info.isSettled ? info : sleep(TICK_MS).then(() => disk.stat(path));
}
