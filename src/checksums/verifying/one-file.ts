// One file against a pasted digest, or against what lies beside it.
import { t } from '@vscode/l10n';
import { UsageError } from '../../common/errors';
import { joinNotes } from '../../common/text';
import { withPartSizes } from '../../digests/candidates';
import { labelOf } from '../../digests/catalogue';
import { judge, type KnownDigests } from '../../digests/judge';
import { readPasted } from '../../digests/pasted';
import type { Backend, Hashed } from '../../engine/engine';
import { namedBy, subjectOfSignature } from '../../signatures/beside';
import { signatureOfFile } from '../../signatures/of-file';
import type { SignatureRequest } from '../../signatures/request';
import { allowsPass, deciding, isDamning, UNSIGNED, type Signature } from '../../signatures/signature';
import { faultOfSignature } from '../../signatures/words';
import { MAX_FILE_BYTES } from '../reading/decode';
import { isChecksumFileName } from '../reading/file-name';
import { companionsByContent, companionsOfDownload, findingOf, verifyByCompanions, withOwnSignature } from './download';
import { actualOf, type Verdict } from './report';
import { summarizeBySignature } from './signed-download';

/** But for `signature`, the shape of `hashwright verify --json` and of the API's result. */
export interface FileVerdict {
  verdict: Verdict;
  summary: string;
  algorithm?: string | undefined;
  expected?: string | undefined;
  actual?: string | undefined;
  /** The checksum file or the signature that decided it. */
  source?: string | undefined;
  notes: string[];
  signature: Signature;
}

/** `hash` reads the file. It is called again for the less likely algorithms, unless there is no `size`, as for a pipe. */
export async function verifyByDigest(
  text: string,
  hash: (algorithms: readonly string[]) => Promise<Hashed>,
  size: number | undefined,
): Promise<FileVerdict> {
  const pasted = readPasted(text);
  if ('error' in pasted) throw new UsageError(pasted.error);
  let digests: KnownDigests = {};
  let judgement = judge(text, digests, size);
  const all = pasted.candidates.flatMap((candidate) => withPartSizes(candidate, size));
  while (judgement.outcome === 'needs') {
    const algorithms = size === undefined ? all.map(({ algorithm }) => algorithm.id) : judgement.algorithms;
    const hashed = await hash(algorithms);
    digests = { ...digests, ...Object.fromEntries(algorithms.map((id) => [id, hashed.digests[id] ?? null])) };
    judgement = judge(text, digests, size);
  }
  if (judgement.outcome === 'invalid') throw new UsageError(judgement.note);
  if (judgement.outcome === 'inconclusive')
    return {
      verdict: 'incomplete',
      summary: judgement.note,
      expected: judgement.expected,
      notes: [],
      signature: UNSIGNED,
    };
  const { algorithm } = judgement;
  const common = { algorithm, actual: digests[algorithm] ?? undefined, signature: UNSIGNED };
  if (judgement.outcome === 'match')
    return {
      verdict: 'ok',
      summary: t('Matches: this is its {0}.', labelOf(algorithm)),
      ...common,
      expected: common.actual,
      notes: [],
    };
  const summary = t('Differs: this is not its {0}.', labelOf(algorithm));
  return { verdict: 'failed', summary, ...common, expected: judgement.expected, notes: [judgement.note ?? []].flat() };
}

/** By the checksum files and the signatures beside it, as the editor's Verify does. */
export async function verifyByNeighbours(
  backend: Backend,
  path: string,
  request: SignatureRequest,
): Promise<FileVerdict> {
  const { disk } = backend;
  const { signatureFile } = request;
  const isNamed =
    signatureFile === undefined ? () => false : await namedBy(disk, signatureFile, disk.path.dirname(path));
  const { companions, lists } = await companionsOfDownload(backend, path, {
    signal: request.signal,
    trust: request.trust,
    signatureFileOf: (list) => (isNamed(list) ? signatureFile : undefined),
    largestList: MAX_FILE_BYTES,
  });
  const naming = companions.length > 0 ? companions : await companionsByContent(backend, lists, path, request);
  const meant = isNamed(path) ? [] : naming.filter((companion) => isNamed(companion.path));
  const ofList = deciding(
    await Promise.all(meant.map(async (list) => (await list.signature()) ?? UNSIGNED)),
    (each) => each,
  );
  const own = await signatureOfFile(backend, path, ofList ? { ...request, signatureFile: undefined } : request);
  const named = signatureFile === undefined ? undefined : (ofList ?? own);
  const found = withOwnSignature(backend, await verifyByCompanions(backend, naming, request), own, { path });
  if (!found)
    return {
      verdict: 'incomplete',
      summary: t('No checksum file beside {0} lists it', disk.path.basename(path)),
      notes: [],
      signature: named ?? own,
    };

  const { row, isBySignature } = found;
  const decided = found.signature ?? UNSIGNED;
  // Beside a named signature, the others can only fail the file.
  const signature = { ...(isDamning(decided) ? decided : (named ?? decided)), isRequired: request.isRequired };
  const { sentence } = findingOf(found);
  const fault = faultOfSignature(signature);
  return {
    verdict: found.verdict === 'ok' && !allowsPass(signature) ? 'incomplete' : found.verdict,
    summary: isBySignature ? summarizeBySignature(signature) : (joinNotes(sentence, fault && `(${fault})`) ?? ''),
    algorithm: row?.algorithm.id,
    expected: row?.expected,
    actual: row && actualOf(row),
    source: found.path,
    notes: [...found.notes, ...(named === own && !isNamed(path) ? ifOfAbsentList(own) : [])],
    signature,
  };
}

function ifOfAbsentList({ status, files: [name = ''] }: Signature): string[] {
  const subject = subjectOfSignature(name) ?? '';
  return status === 'bad' && isChecksumFileName(subject)
    ? [t('If {0} is the signature of a checksum file, {1} must be beside the file and list it.', name, subject)]
    : [];
}
