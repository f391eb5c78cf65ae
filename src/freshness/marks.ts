// Stores the latest verification result of each file, for the Explorer's badges.
import { addTo } from '../common/collections';
import type { Disk } from '../engine/disk/disk';
import { foldedPathKey, SameFiles } from '../engine/disk/same-file';
import type { FileState } from '../engine/results';
import type { Runs } from './runs';
import type { MarkRecord } from './state';

/** A file's latest verification result, or `changed` if that result is out of date. */
export type Mark = 'matches' | 'differs' | 'changed';

export class Marks {
  /** The marks by the `foldedPathKey` of their paths. A checksum file and the Explorer may each spell a path differently. */
  private readonly byKey = new Map<string, MarkRecord[]>();
  /**
   * The failures against checksum files, by the same key. A failure stays while it is current, even if the file later
   * matches a different checksum file. Once its own checksum file changes, it hides the file's earlier results.
   */
  private readonly failuresByKey = new Map<string, MarkRecord[]>();
  private count = 0;

  constructor(
    private readonly disk: Disk,
    private readonly runs: Runs,
    readonly onChange: () => void,
  ) {}

  get hasAny(): boolean {
    return this.byKey.size > 0 || this.runs.hasAny;
  }

  /** Returns the number for the marks of a run that is starting. Failures that are out of date do not hide those marks. */
  startRun(): number {
    for (const [key, failures] of this.failuresByKey) {
      for (const failure of failures)
        if (!hasCurrentSources(failure) && failure.state.isCurrent)
          this.keep({ ...failure, passed: undefined, number: this.count++ });
      this.setFailures(key, failures.filter(hasCurrentSources));
    }
    return this.count++;
  }

  /**
   * Marks a file. `sources` are the states of the checksum files. If two names lead to one file in the same `run`, the
   * worse result is kept.
   */
  set(state: FileState, passed: boolean | undefined, sources: readonly FileState[], run: object): void {
    const old = this.latest(state.path);
    if (old?.run === run && old.passed === false) return;
    const mark = { passed, state, sources, run, number: this.count++ };
    if (old ?? passed !== undefined) this.keep(mark);
    this.updateFailures(mark);
    this.onChange();
  }

  /** Stores a mark, unless its file has a later one. */
  keep(mark: MarkRecord): void {
    const key = foldedPathKey(mark.state.path);
    const marks = this.byKey.get(key) ?? [];
    const old = marks.find(({ state }) => state.path === mark.state.path);
    if (!old) addTo(this.byKey, key, mark);
    else if (old.number <= mark.number) marks[marks.indexOf(old)] = mark;
  }

  /** Hides the file's mark, if `run` made it. */
  remove(path: string, run: object): void {
    const old = this.latest(path);
    if (old?.run !== run) return;
    this.keep({ ...old, passed: undefined });
    this.onChange();
  }

  /** Deletes a file's marks. Called when the ledger is full and evicts the file. */
  forget(path: string): void {
    this.byKey.delete(foldedPathKey(path));
    this.failuresByKey.delete(foldedPathKey(path));
  }

  /**
   * Returns the spelling of the path under which this file has the mark to show. Within one run, a failure is preferred.
   */
  async spellingOf(path: string): Promise<string | undefined> {
    const marks = this.marksWithSameKey(path).sort(
      (a, b) => (a.run === b.run && Number(a.passed !== false) - Number(b.passed !== false)) || b.number - a.number,
    );
    const sameFiles = new SameFiles(this.disk);
    for (const { state } of [...this.standingFailures(path), ...marks])
      if (await sameFiles.isSame(path, state.path)) return state.path;
    return undefined;
  }

  of(path: string): Mark | undefined {
    const mark = this.shown(path);
    if (mark?.passed === undefined || !hasCurrentSources(mark)) return undefined;
    if (!mark.state.isCurrent) return 'changed';
    return mark.passed ? 'matches' : 'differs';
  }

  dependenciesOf(path: string): FileState[] {
    const mark = this.shown(path);
    return mark ? [mark.state, ...mark.sources] : [];
  }

  private shown(path: string): MarkRecord | undefined {
    const failures = this.standingFailures(path).filter(({ state }) => state.path === path);
    return failures.find(hasCurrentSources) ?? failures[0] ?? this.latest(path);
  }

  private updateFailures(mark: MarkRecord): void {
    const isFailure = mark.passed === false && mark.sources.length > 0;
    if (!isFailure && this.failuresByKey.size === 0) return;
    const key = foldedPathKey(mark.state.path);
    const failures = (this.failuresByKey.get(key) ?? []).filter(
      (old) => hasCurrentSources(old) && !(mark.passed !== undefined && replaces(mark, old)),
    );
    this.setFailures(key, isFailure ? [...failures, mark] : failures);
  }

  private setFailures(key: string, failures: MarkRecord[]): void {
    if (failures.length > 0) this.failuresByKey.set(key, failures);
    else this.failuresByKey.delete(key);
  }

  /** Returns the failures of the file as it is now. A run's plain matches do not go through `set`, but replace them too. */
  private standingFailures(path: string): MarkRecord[] {
    const failures = this.failuresByKey.size === 0 ? undefined : this.failuresByKey.get(foldedPathKey(path));
    return (failures ?? []).filter(
      (failure) =>
        failure.state.isCurrent &&
        !this.marksWithSameKey(path).some((mark) => mark.passed === true && replaces(mark, failure)),
    );
  }

  private latest(path: string): MarkRecord | undefined {
    const own = this.marksWithSameKey(path).filter(({ state }) => state.path === path);
    return own.sort((a, b) => b.number - a.number)[0];
  }

  private marksWithSameKey(path: string): MarkRecord[] {
    const key = foldedPathKey(path);
    const ofRuns = this.runs.matchesForKey(key).map(({ match, mark }) => ({ ...mark, state: match.state }));
    return [...(this.byKey.get(key) ?? []), ...ofRuns];
  }
}

/** Checks whether `mark` is a later result for the same file, from at least the same checksum files. */
function replaces(mark: MarkRecord, old: MarkRecord): boolean {
  if (mark.number <= old.number || mark.state.path !== old.state.path) return false;
  return old.sources.every((source) => mark.sources.some(({ path }) => path === source.path));
}

function hasCurrentSources({ sources }: MarkRecord): boolean {
  return sources.every(({ isCurrent }) => isCurrent);
}
