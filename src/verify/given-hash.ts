// Gathers evidence about one input and a hash that the user gave.
import { WGET_NUMBER } from '../checksums/discovery/names';
import { contentNamesOf } from '../checksums/finding/renaming';
import { lastPart } from '../checksums/reading/heuristics';
import { itemAt, unique } from '../common/collections';
import { UsageError } from '../common/errors';
import { withPartSizes } from '../digests/candidates';
import {
  judgeWithContent,
  knownDigestsOf,
  withContent,
  type KnownContent,
  type KnownDigests,
} from '../digests/compare-pasted';
import { readPasted } from '../digests/pasted';
import { algorithmsLongerThan, possibleStart } from '../digests/shortened';
import type { Engine } from '../engine/engine';
import { describeError, isUnpackingError } from '../engine/results';
import type { GivenHashEvidence } from './evidence';
import type { ContentReader, GivenHashTarget, Sink } from './request';

/**
 * Compares the input with the hash. It tries the most likely algorithm first, and reads the input again for the others
 * only if that one does not match.
 */
export async function gatherForGivenHash(target: GivenHashTarget, sink: Sink): Promise<GivenHashEvidence> {
  const { hash, size, read, readContent, dependencies = [] } = target;
  let digests: KnownDigests = {};
  let content: KnownContent | undefined = readContent && { digests: {} };
  let judgement = judgeWithContent(hash, digests, size, content);
  while (judgement.outcome === 'needs') {
    const { algorithms: needed, isOfContent } = judgement;
    if (isOfContent) content = withContent(content, await readContent?.(needed, sink));
    else digests = { ...digests, ...(await read(size === undefined ? everyAlgorithmFor(hash) : needed)) };
    judgement = judgeWithContent(hash, digests, size, content);
    const known = isOfContent ? content?.digests : digests;
    if (needed.some((id) => known?.[id] === undefined)) break;
  }
  if (judgement.isOfContent && content) digests = content.digests;
  if (judgement.outcome === 'invalid') throw new UsageError(judgement.note);
  const isOutOfDate = dependencies.some(({ isCurrent }) => !isCurrent);
  return { kind: 'givenHash', judgement, digests, dependencies, isOutOfDate };
}

/** Returns a `readContent` for the file at `path`, or `undefined` if it is not named like a compressed file. */
export function contentReaderFor(engine: Engine, path: string): ContentReader | undefined {
  if (contentNamesOf(lastPart(path).replace(WGET_NUMBER, '')).length === 0) return undefined;
  return async (algorithms, { signal, onProgress }) => {
    const report = (_: number, bytesDone: number, size: number): void => onProgress?.(bytesDone / size);
    const result = itemAt(await engine.hashContents([path], algorithms, { signal, onProgress: report }), 0);
    if (!result.error) return { digests: knownDigestsOf(algorithms, result), size: result.size };
    if (!isUnpackingError(result.error)) throw new Error(describeError(result.error));
    return { digests: {}, failure: describeError(result.error) };
  };
}

function everyAlgorithmFor(hash: string): string[] {
  const pasted = readPasted(hash);
  const candidates = 'error' in pasted ? [] : pasted.candidates.flatMap((each) => withPartSizes(each, undefined));
  const start = possibleStart(hash);
  return unique([...candidates.map(({ algorithm }) => algorithm.id), ...(start ? algorithmsLongerThan(start) : [])]);
}
