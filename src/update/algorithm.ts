// Stops an update from replacing hashes that are correct for another algorithm, as a wrong `-a` would make it do.
import { t } from '@vscode/l10n';
import { algorithmHintOfFileName } from '../checksums/reading/file-name';
import { lastPart } from '../checksums/reading/heuristics';
import { unique } from '../common/collections';
import { candidatesFor, isProofWhenGuessed } from '../digests/candidates';
import type { Algorithm } from '../digests/catalogue';
import { hashWithAvailable } from '../engine/available';
import type { Backend } from '../engine/engine';
import type { Row, Source, UnlistedFile } from '../verify';
import type { UpdateRequest } from './request';

/** If no algorithm was given and no file matches, this many small files are tried with the other algorithms. */
const MAX_TRIED_FILES = 3;

/** Throws if the hashes were read as one algorithm, but belong to another. */
export async function refuseWrongAlgorithm(backend: Backend, source: Source, request: UpdateRequest): Promise<void> {
  const given = request.algorithm;
  const name = lastPart(source.path ?? '');
  const proven = source.rows.filter((row) => (request.newOnly ? row.isProbed : row.status === 'ok'));
  const probed = proven.find(({ entry, algorithm }) => entry.algorithm === given && algorithm !== given);
  if (probed) throw wrongAlgorithmError(probed.algorithm, probed.entry.algorithm);

  // Only hashes with a stated algorithm need this check. An unlabelled hash has already been tried with every
  // algorithm.
  const stated = source.rows.filter(
    ({ status, entry }) => status === 'mismatch' && entry.isStated && !entry.extras?.pin,
  );
  const smallest = (): Row[] =>
    stated.toSorted((a, b) => (a.file?.size ?? 0) - (b.file?.size ?? 0)).slice(0, MAX_TRIED_FILES);
  const doubtful = proven.length === 0 && !given ? smallest() : stated.filter(({ algorithm }) => algorithm === given);
  for (const row of doubtful) {
    const other = await findOtherMatchingAlgorithm(backend, row.path, [row], request.signal);
    if (other) throw wrongAlgorithmError(other, row.algorithm);
  }

  // If no listed file matches at its listed path, only a file that has moved can reveal the algorithm.
  const missing = source.rows.filter(({ status, entry }) => status === 'missing' && !entry.extras?.pin);
  if (proven.length === 0 && missing.length > 0)
    for (const { path } of likelyMoved(source, missing)) {
      const other = await findOtherMatchingAlgorithm(backend, path, missing, request.signal);
      if (other) throw wrongAlgorithmError(other, missing[0]?.algorithm ?? other);
    }

  const [named, ...alternatives] = algorithmHintOfFileName(name)?.algorithms ?? [];
  const isUsed = source.rows.some(({ algorithm }) => algorithm === given);
  const isProven = proven.some(({ algorithm }) => algorithm === given);
  const mayWrite = stated.length > 0 || (source.audit?.unlisted.length ?? 0) > 0;
  if (given && named && ![named, ...alternatives].includes(given) && isUsed && !isProven && mayWrite)
    throw new Error(
      t(
        "Nothing was changed. The checksum file's name says that it uses {0}, and no file matches as {1}.",
        named.label,
        given.label,
      ),
    );
}

/** Returns the unlisted files that are most worth trying: those with a missing file's name, and then the smallest. */
function likelyMoved({ audit }: Source, missing: readonly Row[]): UnlistedFile[] {
  if (!audit || audit.moves.length > 0) return [];
  const names = new Set(missing.map(({ name }) => lastPart(name)));
  const sizeOf = ({ result }: UnlistedFile): number => (result && !result.error ? result.size : Infinity);
  const bySize = audit.unlisted.toSorted((a, b) => sizeOf(a) - sizeOf(b));
  return unique([
    ...bySize.filter(({ name }) => names.has(lastPart(name))).slice(0, MAX_TRIED_FILES),
    ...bySize.slice(0, MAX_TRIED_FILES),
  ]);
}

/** Returns an algorithm, other than a row's own, with which the file at `path` has that row's hash. */
async function findOtherMatchingAlgorithm(
  { engine }: Backend,
  path: string,
  rows: readonly Row[],
  signal: AbortSignal | undefined,
): Promise<Algorithm | undefined> {
  const candidates = rows.flatMap((row) =>
    candidatesFor(row.entry.written).filter(
      ({ algorithm }) => algorithm !== row.algorithm && isProofWhenGuessed(algorithm),
    ),
  );
  const wanted = unique(candidates.map(({ algorithm }) => algorithm.id));
  const file = await hashWithAvailable(engine, path, wanted, { signal });
  if (!file) return undefined;
  return candidates.find(({ algorithm, digest }) => file.digests[algorithm.id] === digest)?.algorithm;
}

function wrongAlgorithmError(actual: Algorithm, assumed: Algorithm): Error {
  return new Error(
    t('Nothing was changed, because the hashes in this checksum file are {0}, not {1}.', actual.label, assumed.label),
  );
}
