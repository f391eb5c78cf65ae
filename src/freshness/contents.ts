// Caches the hashes of compressed files' content. Each result is tied to a state of its file.
import { t } from '@vscode/l10n';
import { itemAt } from '../common/collections';
import { eachLimited, SerialQueue } from '../common/pace';
import { toFileError, type FileInfo } from '../engine/disk/disk';
import type { Backend, Engine } from '../engine/engine';
import { placeholderError, placeholdersAmong } from '../engine/placeholders';
import { isSameState } from '../engine/disk/stamp';
import type { ReadError, HashResult, FileState } from '../engine/results';
import type { ContentOptions } from '../engine/unpacking';
import type { Ledger } from './ledger';
import { STATS_AT_ONCE } from './state';

/** The bytes that automatic work may still read or unpack. */
export interface Budget {
  left: number;
}

export interface ContentPolicy {
  readonly trustsCache: boolean;
  /** Set for automatic work, which also never reads a cloud placeholder. */
  readonly budget?: Budget | undefined;
}

/** The last result for each state. If a request ran out of budget, `budget` is the amount that was not enough. */
const lastResults = new WeakMap<FileState, { readonly result: HashResult; readonly budget: number }>();

interface FileToUnpack {
  readonly index: number;
  readonly path: string;
  readonly state: FileState;
}

/**
 * Returns a `hashContents` whose results have a state from `ledger`. They are cached separately from the hashes of the
 * files' own bytes.
 */
export function recordingContents(
  { engine, disk }: Backend,
  ledger: Ledger,
  policy: ContentPolicy,
): Engine['hashContents'] {
  const { budget } = policy;
  const run: Engine['hashContents'] = async (paths, algorithms, options = {}) => {
    const isPlain = !options.before && !options.after;
    const results = new Array<HashResult>(paths.length);
    const wanted: FileToUnpack[] = [];
    await eachLimited(paths.entries(), STATS_AT_ONCE, async ([index, path]) => {
      const info = await disk.stat(path).catch(toFileError);
      if ('code' in info) {
        results[index] = { path, error: info };
        return;
      }
      const state = await ledger.observe(path);
      const cached = isPlain && policy.trustsCache ? cachedResult(state, algorithms, budget) : undefined;
      const error = cached ? undefined : await whyHeldBack(engine, { path, info }, budget, options);
      const result = error ? { path, error } : cached;
      if (result) results[index] = result;
      else wanted.push({ index, path, state });
    });
    if (wanted.length === 0) return results;

    wanted.sort((a, b) => a.index - b.index);
    const unpacked = await engine.hashContents(
      wanted.map(({ path }) => path),
      algorithms,
      {
        ...options,
        budget: budget && Math.floor(budget.left),
        onProgress: options.onProgress && ((at, ...done) => options.onProgress?.(itemAt(wanted, at).index, ...done)),
      },
    );
    for (const [at, own] of wanted.entries()) {
      const found = itemAt(unpacked, at);
      const isOver = found.error?.code === 'overBudget';
      const result = isOver ? { path: own.path, error: overBudget() } : found;
      results[own.index] = isPlain ? await record(ledger, own, result, budget?.left ?? Infinity) : result;
      if (budget) budget.left = isOver ? 0 : budget.left - (found.error ? 0 : found.size);
    }
    return results;
  };
  if (!budget) return run;
  // Requests run one at a time, because each needs to know how much of the budget the previous one has left.
  const queue = new SerialQueue();
  return (...request) => queue.run(() => run(...request));
}

/**
 * Returns an error if automatic work must not unpack the file: it is a cloud placeholder, or is larger than the budget.
 * Content is hardly ever smaller than its compressed file, so unpacking such a file is not even started.
 */
async function whyHeldBack(
  engine: Engine,
  file: { readonly path: string; readonly info: FileInfo },
  budget: Budget | undefined,
  { signal }: ContentOptions,
): Promise<ReadError | undefined> {
  if (!budget) return undefined;
  if (file.info.size > budget.left) return overBudget();
  return (await placeholdersAmong(engine, [file], { signal })).size > 0 ? toFileError(placeholderError()) : undefined;
}

function cachedResult(
  state: FileState,
  algorithms: readonly string[],
  budget: Budget | undefined,
): HashResult | undefined {
  const last = lastResults.get(state);
  if (!last) return undefined;
  const { result } = last;
  if (!result.error) return algorithms.every((id) => result.digests[id] ?? result.noValue?.[id]) ? result : undefined;
  if (result.error.code === 'overBudget') return budget && budget.left <= last.budget ? result : undefined;
  return result.error.code === 'damagedArchive' ? result : undefined;
}

async function record(ledger: Ledger, wanted: FileToUnpack, result: HashResult, budget: number): Promise<HashResult> {
  const { path } = wanted;
  let { state } = wanted;
  const old = lastResults.get(state)?.result;
  if (old && !old.error && result.error?.code === 'overBudget') return result;
  // A file can be corrupted without a change to its stamp. Its earlier results are then out of date.
  if (old && !old.error && (result.error ?? digestsConflict(old.digests, result.digests))) {
    ledger.lookUp(path, undefined);
    state = await ledger.observe(path);
  }
  if (!result.error && !isSameState(state.stamp, result.stamp ?? ''))
    return { path, error: { code: 'changed', message: '' } };
  const kept = state === wanted.state && old && !old.error ? old.digests : {};
  const recorded = result.error ? result : { ...result, digests: { ...kept, ...result.digests }, state };
  lastResults.set(state, { result: recorded, budget });
  return recorded;
}

function digestsConflict(first: Partial<Record<string, string>>, second: Partial<Record<string, string>>): boolean {
  return Object.entries(first).some(([id, digest]) => (second[id] ?? digest) !== digest);
}

function overBudget(): ReadError {
  return { code: 'overBudget', message: t('Too large to unpack automatically.') };
}
