// Updates one checksum file: verifies it, plans edits from the outcome, and applies them.
import { t } from '@vscode/l10n';
import { formatsFor } from '../checksums/embedded';
import { chunksOfList } from '../checksums/load';
import type { ChecksumList } from '../checksums/reading/list';
import { UsageError } from '../common/errors';
import { joinNotes } from '../common/text';
import { cannotWriteArchives, isNamedAsArchive } from '../engine/compressed-names';
import { piecesUpTo } from '../engine/disk/disk';
import { filterOf } from '../engine/filter';
import { DEFAULT_POLICY, requireRead, verify, type Host, type Policy, type Source } from '../verify';
import { refuseWrongAlgorithm } from './algorithm';
import { whyNotEditable } from './edits';
import { planEmbedded } from './embedded';
import { restoreLineEndings } from './line-endings';
import { planUpdate } from './plan';
import { refuseIfBaseIsDoubtful, refuseIfAllMissing } from './presence';
import type { UpdateReport, UpdateRequest } from './request';
import { asWritable, applyPlan, toUpdateReport } from './saving';
import { CorruptionGuard } from './corruption-guard';

export function policyForUpdate({ disk }: Host, request: UpdateRequest): Policy {
  const { base, root, algorithm, trust, newOnly, honourGitignore = false } = request;
  const filter = request.filter ?? filterOf(request, disk.path);
  const audit = { purpose: newOnly ? 'addNewFiles' : 'update', filter, honourGitignore } as const;
  return { ...DEFAULT_POLICY, base, root, algorithm, trust, audit };
}

export async function updateChecksumFile(
  host: Host,
  path: string,
  request: UpdateRequest,
  policy: Policy,
): Promise<UpdateReport> {
  const { disk } = host;
  const { document, signal, onProgress } = request;
  const { stamp } = await disk.stat(path);
  if (isNamedAsArchive(path)) throw new Error(cannotWriteArchives());
  const pieces = document?.unsaved ? [] : await piecesUpTo(chunksOfList(disk, path), Infinity);
  const editable = (list: ChecksumList): ChecksumList => (document ? list : asWritable(list));
  const onLoaded = (list: ChecksumList): void => {
    const refusal = whyNotEditable(editable(list));
    if (refusal !== undefined) throw new Error(refusal);
    if (list.embedding && request.newOnly)
      throw new UsageError(t('Hashwright cannot add entries to a file in the {0} format.', list.format ?? ''));
  };
  const onCompared = (source: Source): void => {
    const { embedding, problems } = source.list;
    if (!embedding && source.rows.length + source.counts.ok === 0) {
      const advice =
        formatsFor(disk.path, path).length > 0
          ? undefined
          : t('This file has no entries to copy the format from. Create a new checksum file instead.');
      throw new Error(joinNotes(problems[0]?.message, advice));
    }
    if (!embedding) refuseIfAllMissing(source);
    if (embedding?.base === undefined) refuseIfBaseIsDoubtful(disk.path, source, request.base);
  };
  const target = { kind: 'checksumFile', path, content: document?.unsaved ?? { chunks: pieces } } as const;
  const { report } = requireRead(
    await verify(host, target, policy, { signal, onProgress, onLoaded, onCompared }),
  ).evidence;
  const source = { ...report, list: editable(report.list) };
  const { list, audit } = source;
  await refuseWrongAlgorithm(host, source, request);

  const suspicion = new CorruptionGuard(disk, path, request);
  const plan = audit
    ? await planUpdate(disk, source, audit, suspicion, () => request.newOnly === true)
    : await planEmbedded(source, suspicion, request);
  const restored = request.lineEndings === 'restore' ? plan.lineEndingMismatches : [];
  if (!request.dryRun) for (const file of restored) await restoreLineEndings(host, file);
  const result = await toUpdateReport(
    disk,
    source,
    plan,
    await applyPlan(disk, { path, stamp, pieces }, list, plan, request),
  );
  if (restored.length < plan.lineEndingMismatches.length && !document)
    result.notes.push(
      t(
        'Some files differ only in their line endings. Use --line-endings restore to change the files back, or --line-endings accept to update their hashes.',
      ),
    );
  return { ...result, restored: restored.map(({ name }) => name) };
}
