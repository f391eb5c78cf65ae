import { unique } from '../../common/collections';
import type { Candidate } from '../../digests/candidates';
import type { Hashed } from '../../engine/engine';

/** A set of alternative hashes. A row needs to match only one of them. */
export class Choices {
  readonly algorithms: readonly string[];
  private readonly byDigest: ReadonlyMap<string, Candidate>;

  constructor(candidates: readonly Candidate[]) {
    this.algorithms = unique(candidates.map(({ algorithm }) => algorithm.id));
    this.byDigest = new Map(
      candidates.map((candidate) => [`${candidate.algorithm.id} ${candidate.digest}`, candidate]),
    );
  }

  metBy(digests: Hashed['digests']): Candidate | undefined {
    return this.algorithms.flatMap((id) => this.byDigest.get(`${id} ${digests[id] ?? ''}`) ?? [])[0];
  }
}
