// Evidence about one input and a hash that the user gave.
import { unique } from '../common/collections';
import { UsageError } from '../common/errors';
import { withPartSizes } from '../digests/candidates';
import { judge, type KnownDigests } from '../digests/judge';
import { readPasted } from '../digests/pasted';
import { algorithmsLongerThan, possibleStart } from '../digests/shortened';
import type { GivenHashEvidence } from './evidence';
import type { GivenHashTarget } from './request';

/** Tries the likeliest algorithm first, and reads the input again for the others only if that one does not match. */
export async function gatherForGivenHash(target: GivenHashTarget): Promise<GivenHashEvidence> {
  const { hash, size, read, dependencies = [] } = target;
  let digests: KnownDigests = {};
  let judgement = judge(hash, digests, size);
  while (judgement.outcome === 'needs') {
    const needed = judgement.algorithms;
    digests = { ...digests, ...(await read(size === undefined ? everyAlgorithmFor(hash) : needed)) };
    judgement = judge(hash, digests, size);
    if (needed.some((id) => digests[id] === undefined)) break;
  }
  if (judgement.outcome === 'invalid') throw new UsageError(judgement.note);
  const isOutOfDate = dependencies.some(({ isCurrent }) => !isCurrent);
  return { kind: 'givenHash', judgement, digests, dependencies, isOutOfDate };
}

function everyAlgorithmFor(hash: string): string[] {
  const pasted = readPasted(hash);
  const candidates = 'error' in pasted ? [] : pasted.candidates.flatMap((each) => withPartSizes(each, undefined));
  const start = possibleStart(hash);
  return unique([...candidates.map(({ algorithm }) => algorithm.id), ...(start ? algorithmsLongerThan(start) : [])]);
}
