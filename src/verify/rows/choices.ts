import { unique } from '../../common/collections';
import type { DigestCandidate } from '../../digests/candidates';
import type { Hashed } from '../../engine/engine';

/** A set of alternative hashes. A row needs to match only one of them. */
export class DigestAlternatives {
  readonly algorithms: readonly string[];
  private readonly byDigest: ReadonlyMap<string, DigestCandidate>;

  constructor(candidates: readonly DigestCandidate[]) {
    this.algorithms = unique(candidates.map(({ algorithm }) => algorithm.id));
    this.byDigest = new Map(
      candidates.map((candidate) => [`${candidate.algorithm.id} ${candidate.digest}`, candidate]),
    );
  }

  findMatch(digests: Hashed['digests']): DigestCandidate | undefined {
    return this.algorithms.flatMap((id) => this.byDigest.get(`${id} ${digests[id] ?? ''}`) ?? [])[0];
  }
}
