// A hash that is right under another algorithm must not be replaced, as it would be after a wrong `-a`.
import { t } from '@vscode/l10n';
import { statementOfFileName } from '../checksums/reading/file-name';
import { lastPart } from '../checksums/reading/looks';
import { candidatesFor, isProofWhenGuessed } from '../digests/candidates';
import type { Algorithm } from '../digests/catalogue';
import type { Backend } from '../engine/engine';
import type { Row, Source } from '../verify';
import type { UpdateRequest } from './request';

/** If no algorithm was given and no file matches, this many small files are tried under the other algorithms. */
const MOST_TRIED = 3;

/** Throws if the hashes are of another algorithm than the one that they were read as. */
export async function refuseWrongAlgorithm(backend: Backend, source: Source, request: UpdateRequest): Promise<void> {
  const given = request.algorithm;
  const name = lastPart(source.path ?? '');
  const proven = source.rows.filter((row) => (request.newOnly ? row.isProbed : row.status === 'ok'));
  const probed = proven.find(({ entry, algorithm }) => entry.algorithm === given && algorithm !== given);
  if (probed) throw wrongAlgorithm(probed.algorithm, probed.entry.algorithm);

  // An unlabelled hash has been tried under every algorithm already.
  const stated = source.rows.filter(
    ({ status, entry }) => status === 'mismatch' && entry.isStated && !entry.extras?.pin,
  );
  const smallest = (): Row[] =>
    stated.toSorted((a, b) => (a.file?.size ?? 0) - (b.file?.size ?? 0)).slice(0, MOST_TRIED);
  const doubtful = proven.length === 0 && !given ? smallest() : stated.filter(({ algorithm }) => algorithm === given);
  for (const row of doubtful) {
    const other = await otherMatch(backend, row, request.signal);
    if (other) throw wrongAlgorithm(other, row.algorithm);
  }

  const [named, ...alternatives] = statementOfFileName(name)?.algorithms ?? [];
  const isUsed = source.rows.some(({ algorithm }) => algorithm === given);
  const isProven = proven.some(({ algorithm }) => algorithm === given);
  const mayWrite = stated.length > 0 || (source.audit?.unlisted.length ?? 0) > 0;
  if (given && named && ![named, ...alternatives].includes(given) && isUsed && !isProven && mayWrite)
    throw new Error(
      t('Its name says {0}, and no file matches as {1}, so nothing was changed.', named.label, given.label),
    );
}

async function otherMatch(
  { engine }: Backend,
  row: Row,
  signal: AbortSignal | undefined,
): Promise<Algorithm | undefined> {
  const candidates = candidatesFor(row.entry.written).filter(
    ({ algorithm }) => algorithm !== row.algorithm && isProofWhenGuessed(algorithm),
  );
  const wanted = [...new Set(candidates.map(({ algorithm }) => algorithm.id))];
  const lacking = await engine.lacks(wanted);
  const algorithms = wanted.filter((id) => !lacking.includes(id));
  const [file] = algorithms.length > 0 ? await engine.hashFiles([row.path], algorithms, { signal }) : [];
  if (!file || file.error) return undefined;
  return candidates.find(({ algorithm, digest }) => file.digests[algorithm.id] === digest)?.algorithm;
}

function wrongAlgorithm(actual: Algorithm, assumed: Algorithm): Error {
  return new Error(
    t('It has hashes that match as {0}, not as {1}, so nothing was changed.', actual.label, assumed.label),
  );
}
