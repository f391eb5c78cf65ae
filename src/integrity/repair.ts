import { t } from '@vscode/l10n';
import { unique } from '../common/collections';
import { messageOf, UsageError } from '../common/errors';
import { DiskError, statIfPresent } from '../engine/disk/disk';
import { mayBeOneFile } from '../engine/disk/same-file';
import type { Backend } from '../engine/engine';
import { hashOneFile } from '../engine/hashing';
import type { Span, TreeFindings, TreeOptions } from '../engine/trees';
import { refuseWrongRoot } from './locate';
import { mergeSpans, subtractSpans, totalLength } from './spans';
import type { TreeAndRoot } from './tree-files';

export interface Repair {
  readonly isComplete: boolean;
  /** The path of the output, or of the unfinished file that a later repair resumes from. */
  readonly path: string;
  readonly length: number;
  readonly lacking: Span[];
  /** How many bytes were already correct in the unfinished file. */
  readonly resumedBytes: number;
  readonly sources: { path: string; bytes: number; error?: string }[];
}

/**
 * Returns the path of the unfinished file. It is the only state that a repair keeps, and it is checked again before it
 * is used.
 */
export function unfinishedPath(output: string): string {
  return `${output}.hashwright-partial`;
}

/**
 * Assembles `output` from the intact chunk groups of `copies`. It replaces an existing file, so the caller must ask the
 * user first.
 */
export async function repair(
  { engine, disk }: Backend,
  copies: readonly string[],
  { tree, root }: TreeAndRoot,
  output: string,
  options: TreeOptions = {},
): Promise<Repair> {
  const unfinished = unfinishedPath(output);
  // Check only an output that exists, because the output may reuse the name of a copy that has been deleted.
  const inputs = (await statIfPresent(disk, output)) ? [...copies, tree] : [];
  for (const input of inputs) {
    if (await mayBeOneFile(disk, input, output)) {
      throw new UsageError(
        t('Save the repaired file under a new name. It cannot replace one of the copies that it is made from.'),
      );
    }
  }
  const trees = await engine.trees();
  const check = (file: string, ranges?: Span[]): Promise<TreeFindings> =>
    trees.check({ file, tree, root, ...(ranges && { ranges }) }, options);
  const missingRangesIn = ({ bad, unknown }: TreeFindings): Span[] => mergeSpans([...bad, ...unknown]);

  const isResumed = (await statIfPresent(disk, unfinished)) !== undefined;
  if (!isResumed) await disk.replace(unfinished, []);
  try {
    const before = await check(unfinished);
    let lacking = missingRangesIn(before);
    let length = before.isLengthProven ? before.length : undefined;
    const sources: Repair['sources'] = [];
    for (const path of unique(copies)) {
      if (await mayBeOneFile(disk, path, unfinished)) continue;
      const found = lacking.length === 0 ? undefined : await check(path, lacking).catch(asUnusableCopy);
      if (found === undefined || typeof found === 'string') {
        sources.push({ path, bytes: 0, ...(found !== undefined && { error: found }) });
        continue;
      }
      if (found.isLengthProven) length = found.length;
      await trees.copyRanges({ from: path, to: unfinished, ranges: found.good }, { signal: options.signal });
      lacking = subtractSpans(lacking, [...found.good, { start: length ?? Infinity, end: Infinity }]);
      sources.push({ path, bytes: totalLength(found.good) });
    }

    const outcome = { resumedBytes: totalLength(before.good), sources };
    if (lacking.length === 0 && length !== undefined) {
      await trees.copyRanges({ from: tree, to: unfinished, ranges: [], length }, { signal: options.signal });
      // Hash the result itself, because a copy may have changed between being checked and being copied.
      if ((await hashOneFile(engine, unfinished, ['blake3'], { signal: options.signal })).digests['blake3'] === root) {
        await disk.rename(unfinished, output);
        return { ...outcome, isComplete: true, path: output, length, lacking };
      }
    }
    const after = await check(unfinished);
    refuseWrongRoot(after);
    return { ...outcome, isComplete: false, path: unfinished, length: after.length, lacking: missingRangesIn(after) };
  } catch (error) {
    if (!isResumed && (await statIfPresent(disk, unfinished))?.size === 0) await disk.remove(unfinished);
    throw error;
  }
}

/**
 * Returns the message for a copy that cannot be read, so that the other copies can still be used. Rethrows other
 * errors.
 */
function asUnusableCopy(error: unknown): string {
  if (error instanceof DiskError && error.code !== 'invalidTree') return messageOf(error);
  throw error;
}
