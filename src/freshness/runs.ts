// The runs whose states the ledger keeps in columns.
import { fingerprint } from '../common/fingerprint';
import { foldedPathKey } from '../engine/disk/same-file';
import type { RunMatch, RunStates } from './run-states';
import type { MarkRecord, FileObservation } from './state';

/** A finished run with at most this many live matches passes them to the ledger, and is dropped. */
const FEW_MATCHES = 1000;
const MAX_KEPT_ENTRIES = 2_000_000;

export interface Run {
  readonly states: RunStates;
  /** The mark that each of the run's matches gets. */
  readonly mark: Omit<MarkRecord, 'state'>;
}

export interface MarkedMatch {
  readonly match: RunMatch;
  readonly mark: Run['mark'];
}

export class Runs {
  /** The runs that the cache and the marks are read from, oldest first. */
  private kept: Run[] = [];
  private readonly unfinished = new Set<Run>();
  /**
   * The runs that are notified of changes. The references are weak, so a run stays here only while a result uses it.
   */
  private readonly listening = new Set<WeakRef<RunStates>>();

  get hasAny(): boolean {
    return this.kept.length > 0;
  }

  add(run: Run): void {
    this.kept.push(run);
    this.unfinished.add(run);
    this.listening.add(new WeakRef(run.states));
  }

  /** Finishes a run, drops the runs that are not worth keeping, and returns their remaining matches. */
  finish(run: Run): MarkedMatch[] {
    this.unfinished.delete(run);
    const dropped = new Set<Run>();
    let entries = 0;
    for (const own of this.kept.toReversed()) {
      const isWorthKeeping = own.states.liveMatches > FEW_MATCHES && entries < MAX_KEPT_ENTRIES;
      if (isWorthKeeping || this.unfinished.has(own)) entries += own.states.length;
      else dropped.add(own);
    }
    const remaining = this.kept.flatMap((own) => (dropped.has(own) ? firstMatchesOf(own) : []));
    this.kept = this.kept.filter((own) => !dropped.has(own));
    return remaining;
  }

  touch(key: string): void {
    this.forEach((states) => states.touch(key));
  }

  /**
   * Ends the states in all runs that contradict `sighting`. To save work, a caller may pass `print`, the fingerprint of
   * the path's `foldedPathKey`.
   */
  reconcile(observation: FileObservation, pathFingerprint?: number, except?: RunStates): void {
    this.forEach((states) => {
      if (states !== except)
        states.reconcile(observation, (pathFingerprint ??= fingerprint(foldedPathKey(observation.path))));
    });
  }

  /** Returns the matches whose paths have `key` as their `foldedPathKey`. */
  matchesForKey(key: string): MarkedMatch[] {
    return this.kept.flatMap(({ states, mark }) => states.matchesForKey(key).map((match) => ({ match, mark })));
  }

  private forEach(visit: (states: RunStates) => void): void {
    for (const reference of this.listening) {
      const states = reference.deref();
      if (states) visit(states);
      else this.listening.delete(reference);
    }
  }
}

function firstMatchesOf({ states, mark }: Run): MarkedMatch[] {
  const matches: MarkedMatch[] = [];
  for (const match of states.remainingMatches()) if (matches.push({ match, mark }) > 2 * FEW_MATCHES) break;
  return matches;
}
