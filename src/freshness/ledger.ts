import { addTo } from '../common/collections';
import { eachLimited, Pacer, sleep } from '../common/pace';
import { statIfPresent, type Disk, type FileInfo } from '../engine/disk/disk';
import { likeness, SameFiles } from '../engine/disk/same-file';
import { isSameState } from '../engine/disk/stamp';
import type { Hashed } from '../engine/engine';
import type { FileState, HashedFile } from '../engine/results';
import { mayBeEvidence } from '../verify';
import { NamesState } from './names';

const MOST_FILES = 1_000_000;
const STATS_AT_ONCE = 64;
/** Events come in bursts, and one look after a burst will do. */
const BURST_MS = 20;
/** Longer than the tick of the clock that stamps files. */
const TICK_MS = 25;
/** The stamp of a file that does not exist. */
const ABSENT = 'absent';

/** What the last verification said of a file, as far as it still holds. */
export type Mark = 'matches' | 'differs' | 'changed';

export interface ListState extends FileState {
  /** The saved file alone, if that is what was read. */
  readonly onDisk: FileState | undefined;
}

/** One state of one file. Once it has `ended` it never comes back: the same bytes read again are a new state. */
class State implements FileState {
  standing: 'current' | 'doubted' | 'ended' = 'current';
  /** Counts the events, so that a comparison knows whether one came while it looked. */
  events = 0;
  /** All the digests that were ever seen in this state. One that comes out otherwise shows decay. */
  seen: Hashed['digests'] | undefined;
  /** What may be answered without reading, and the piece of work that read it. */
  cached: (Hashed & { readonly reader: object }) | undefined;

  constructor(
    private readonly ledger: Ledger,
    readonly path: string,
    readonly stamp: string,
    /** False if a further write could have left the same stamp, so that an equal one proves nothing. */
    public isSettled: boolean,
  ) {}

  get isCurrent(): boolean {
    return this.standing === 'current';
  }

  isOf(info: FileInfo | undefined): boolean {
    return info === undefined ? this.stamp === ABSENT : isSameState(this.stamp, info.stamp);
  }

  compare(): Promise<void> {
    return this.ledger.compare(this);
  }
}

/** The one record of which state each file of a disk was last seen in. Every result rests on one of its states. */
export class Ledger {
  /** Goes up whenever a state stops or starts being current, so that what is derived from states can be kept. */
  revision = 0;
  /** Stands for the user's keys. The mark of a signed file depends on it. */
  keysState = new State(this, '', '', true);
  private readonly files = new Map<string, State>();
  private readonly texts = new Map<string, State>();
  private readonly marks = new Map<
    string,
    { passed: boolean; state: FileState; sources: readonly FileState[]; run: object; number: number }
  >();
  private marksMade = 0;
  /** The paths of files and marks by their `likeness`: a list, an event and the Explorer may each spell a path its own way. */
  private readonly spellings = new Map<string, string[]>();
  /** The `likeness` of each folder above the files. */
  private readonly folders = new Set<string>();
  /** By the `likeness` of their folders. */
  private readonly names = new Map<string, NamesState>();
  private readonly doubted = new Set<State>();
  /** For each piece of work under way, the `likeness` of each path that an event has named since it began. */
  private readonly underWay = new Set<Set<string>>();

  constructor(
    private readonly disk: Disk,
    /** `isOfState` is false if only a mark has changed. */
    private readonly onChange: (isOfState: boolean) => void = () => undefined,
  ) {}

  /** An event on a file or a folder. What rests on it is withdrawn at once, and comes back only if its stamp is the same. */
  touch(path: string): void {
    const key = likeness(path);
    const doubtAll = (paths: readonly string[] = []): void => {
      for (const state of paths.map((path) => this.files.get(path))) if (state) this.doubt(state);
    };
    for (const touched of this.underWay) touched.add(key);
    const names = this.names.get(this.disk.path.dirname(key));
    if (names && mayBeEvidence(this.disk.path.basename(path))) void names.compare();
    // A folder has a state of its own where a renamed file stands in for a listed one.
    for (const own of [key, this.disk.path.dirname(key)]) doubtAll(this.spellings.get(own));
    if (!this.folders.has(key)) return;
    const prefix = key.endsWith(this.disk.path.sep) ? key : key + this.disk.path.sep;
    for (const [other, paths] of this.spellings) if (other.startsWith(prefix)) doubtAll(paths);
  }

  /** The state that a file is in now, for work that reads it by other means. Ask before reading. */
  observe(path: string): Promise<FileState> {
    return this.watching(async (touched) => {
      const info = await settledInfo(this.disk, path).catch(() => undefined);
      const old = this.files.get(path);
      if (info && old?.isOf(info) && old.isSettled) return old;
      return info ? this.begin(path, info.stamp, info.isSettled, touched) : this.ended(path, '');
    });
  }

  /** The state of a missing file, which ends when the file appears. It is `undefined` if something has that path. */
  observeAbsence(path: string): Promise<FileState | undefined> {
    return this.watching(async (touched) => {
      if (await statIfPresent(this.disk, path)) return undefined;
      const old = this.files.get(path);
      return old?.stamp === ABSENT ? old : this.begin(path, ABSENT, true, touched);
    });
  }

  /** The state of a folder's checksum files and signatures, which ends when one comes or goes. */
  async observeNames(folder: string): Promise<FileState> {
    const known = this.names.get(likeness(folder));
    await known?.compare();
    if (known?.isCurrent && known.path === folder) return known;
    const state = new NamesState(this.disk, folder, () => {
      this.revision++;
      this.onChange(true);
    });
    this.names.set(likeness(folder), state);
    await state.compare();
    return state;
  }

  /** The state that a stored result rests on, which has ended unless the file still has that stamp. */
  async restore(path: string, stamp: string): Promise<FileState> {
    if (stamp === ABSENT) return (await this.observeAbsence(path)) ?? this.ended(path, stamp);
    if (NamesState.isStamp(stamp)) {
      const names = await this.observeNames(path);
      if (names.stamp === stamp) return names;
      return Object.assign(this.ended(path, stamp), {
        changedNames: NamesState.namesChangedBetween(stamp, names.stamp),
      });
    }
    const known = this.files.get(path);
    const state = known?.isCurrent && known.stamp === stamp ? known : await this.observe(path);
    return stamp !== '' && isSameState(state.stamp, stamp) ? state : this.ended(path, stamp);
  }

  /** The state of a checksum file, which also ends when its text is `edited`. Unsaved text has no stamp to store. */
  async observeList(path: string, isUnsaved = false): Promise<ListState> {
    const text = this.texts.get(likeness(path)) ?? new State(this, path, '', true);
    this.texts.set(likeness(path), text);
    const onDisk = await this.observe(path);
    return {
      path,
      stamp: isUnsaved ? '' : onDisk.stamp,
      onDisk: isUnsaved ? undefined : onDisk,
      get isCurrent() {
        return text.isCurrent && onDisk.isCurrent;
      },
      compare: () => onDisk.compare(),
    };
  }

  edited(path: string): void {
    const state = this.texts.get(likeness(path));
    this.texts.delete(likeness(path));
    if (state) this.set(state, 'ended');
  }

  keysChanged(): void {
    this.set(this.keysState, 'ended');
    this.keysState = new State(this, '', '', true);
  }

  async compare(state: State): Promise<void> {
    if (this.files.get(state.path) !== state) return;
    const { events } = state;
    const info = await statIfPresent(this.disk, state.path);
    if (!state.isOf(info) || (state.standing === 'doubted' && !state.isSettled)) this.end(state);
    else if (state.events === events && state.standing === 'doubted') this.set(state, 'current');
  }

  /** `sources` are the checksum files. Within one `run`, a file that two names reach keeps its worse verdict. */
  mark(state: FileState, passed: boolean | undefined, sources: readonly FileState[], run: object): void {
    const old = this.marks.get(state.path);
    if (old?.run === run && !old.passed) return;
    if (passed !== undefined) this.marks.set(state.path, { passed, state, sources, run, number: this.marksMade++ });
    else if (old) this.marks.delete(state.path);
    this.onChange(false);
  }

  /** Removes the file's mark, if `run` made it. */
  unmark(path: string, run: object): void {
    if (this.marks.get(path)?.run !== run) return;
    this.marks.delete(path);
    this.onChange(false);
  }

  get hasMarks(): boolean {
    return this.marks.size > 0;
  }

  /** The spelling under which this file has its latest mark. Within one run, a failure comes first. */
  async markedSpelling(path: string): Promise<string | undefined> {
    const marks = this.spellings.get(likeness(path))?.flatMap((spelling) => this.marks.get(spelling) ?? []) ?? [];
    marks.sort((a, b) => (a.run === b.run && Number(a.passed) - Number(b.passed)) || b.number - a.number);
    const sameFiles = new SameFiles(this.disk);
    for (const { state } of marks) if (await sameFiles.isSame(path, state.path)) return state.path;
    return undefined;
  }

  markOf(path: string): Mark | undefined {
    const mark = this.marks.get(path);
    if (!mark || mark.sources.some(({ isCurrent }) => !isCurrent)) return undefined;
    return !mark.state.isCurrent ? 'changed' : mark.passed ? 'matches' : 'differs';
  }

  basisOfMark(path: string): FileState[] {
    const mark = this.marks.get(path);
    return mark ? [mark.state, ...mark.sources] : [];
  }

  /** Runs work that looks at files, and gives it the paths that events name meanwhile. */
  async watching<T>(work: (touched: ReadonlySet<string>) => Promise<T>): Promise<T> {
    const touched = new Set<string>();
    this.underWay.add(touched);
    return work(touched).finally(() => this.underWay.delete(touched));
  }

  /** What is known of a file whose `info` has just been taken, or nothing if there is no such file. */
  recall(path: string, info: FileInfo | undefined): HashedFile | undefined {
    const state = this.files.get(path);
    if (state && !state.isOf(info)) this.end(state);
    else if (state?.cached && state.isSettled) {
      const { size, digests, noValue } = state.cached;
      return { path, size, digests, ...(noValue && { noValue }), state };
    }
    return undefined;
  }

  /** Takes in a file that has been read since `info` was taken. Only a `reader`'s own findings add up with it, unless `adds`. */
  record(
    result: HashedFile,
    info: Omit<FileInfo, 'kind'>,
    touched: ReadonlySet<string>,
    reader: object,
    adds: boolean,
  ): HashedFile {
    const { path, size, digests, noValue, stamp: read = info.stamp } = result;
    // The engine's stamp is of the very bytes. The disk's, where it agrees, is the fuller one on Windows.
    const isAsSeen = isSameState(read, info.stamp);
    const stamp = isAsSeen ? info.stamp : read;
    const old = this.files.get(path);
    const shared = Object.keys(digests).filter((id) => old?.seen?.[id] !== undefined);
    const isSame =
      old !== undefined &&
      isSameState(old.stamp, stamp) &&
      shared.every((id) => old.seen?.[id] === digests[id]) &&
      (old.isSettled || shared.length > 0);
    const state = isSame ? old : this.begin(path, stamp, isAsSeen && info.isSettled, touched);
    state.isSettled ||= isAsSeen && info.isSettled;
    state.seen = state.seen ? { ...state.seen, ...digests } : digests;

    // A file may have decayed under the same stamp, so what a verification found replaces all that was known.
    const kept = adds || state.cached?.reader === reader ? state.cached : undefined;
    const lacking = (kept?.noValue ?? noValue) && { noValue: { ...kept?.noValue, ...noValue } };
    // A file under /proc has the same stamp whatever it holds, and gives itself away by its size.
    state.cached =
      size === info.size
        ? { size, digests: kept ? { ...kept.digests, ...digests } : digests, ...lacking, reader }
        : undefined;
    return { ...result, state };
  }

  private begin(path: string, stamp: string, isSettled: boolean, touched: ReadonlySet<string>): State {
    const [old, state] = [this.files.get(path), new State(this, path, stamp, isSettled)];
    if (old) this.end(old);
    this.files.set(path, state);
    const { dirname } = this.disk.path;
    const key = likeness(path);
    if (!this.spellings.get(key)?.includes(path)) addTo(this.spellings, key, path);
    for (let folder = dirname(key); !this.folders.has(folder); folder = dirname(folder)) this.folders.add(folder);
    for (let above = key, last = ''; touched.size > 0 && above !== last; [above, last] = [dirname(above), above])
      if (touched.has(above)) this.doubt(state);
    for (const oldest of this.files.size > MOST_FILES ? this.files.values() : []) {
      if (this.files.size <= MOST_FILES * 0.9) break;
      this.end(oldest);
      this.marks.delete(oldest.path);
      if (this.spellings.get(likeness(oldest.path))?.length === 1) this.spellings.delete(likeness(oldest.path));
    }
    return state;
  }

  private ended(path: string, stamp: string): State {
    return Object.assign(new State(this, path, stamp, true), { standing: 'ended' });
  }

  private doubt(state: State): void {
    state.events++;
    this.set(state, 'doubted');
    if (this.doubted.size === 0) void this.settleDoubts();
    this.doubted.add(state);
  }

  private async settleDoubts(): Promise<void> {
    await sleep(BURST_MS);
    const states = [...this.doubted];
    this.doubted.clear();
    await compareAll(states);
  }

  private end(state: State): void {
    if (this.files.get(state.path) === state) this.files.delete(state.path);
    this.set(state, 'ended');
  }

  private set(state: State, standing: State['standing']): void {
    if (state.standing === standing || state.standing === 'ended') return;
    state.standing = standing;
    this.revision++;
    this.onChange(true);
  }
}

/** Watchers miss things, so this is due whenever results come into view, and when a run ends. */
export function compareAll(states: Iterable<FileState | undefined>, signal?: AbortSignal): Promise<void> {
  const pacer = new Pacer(signal);
  let last: FileState | undefined;
  return eachLimited(states, STATS_AT_ONCE, async (state) => {
    // The rows of one file stand together.
    if (state !== last) await (last = state)?.compare();
    if (pacer.isDue()) await pacer.rest();
  });
}

/** Waits out the clock's tick if the file has only just been written. */
export async function settledInfo(disk: Disk, path: string): Promise<FileInfo> {
  const info = await disk.stat(path);
  return info.isSettled ? info : sleep(TICK_MS).then(() => disk.stat(path));
}
