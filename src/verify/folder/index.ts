// Evidence about a folder: every checksum file, bag and store in it, and the files that none of them lists.
import { t } from '@vscode/l10n';
import { isFreeForm } from '../../checksums/discovery/content';
import { suggestsHashes } from '../../checksums/discovery/names';
import { lastPart } from '../../checksums/reading/looks';
import { itemAt, unique } from '../../common/collections';
import { eachLimited } from '../../common/pace';
import { compareUtf8 } from '../../common/text';
import { DiskError, relativeName } from '../../engine/disk/disk';
import { joiningRequests } from '../../engine/joined-requests';
import { sharingReads } from '../../engine/shared-reads';
import { compareChecksumFile } from '../checksum-file';
import type { Checked, ChecksumFileEvidence, FolderEvidence, Source } from '../evidence';
import type { FolderSink, FolderTarget, Host, Policy } from '../request';
import { FileProgress } from '../rows/progress';
import { coverageOf, ownFilesOf, withMoves } from './coverage';
import { FolderFiles } from './files';
import { Members, type OpenMember } from './members';
import { FolderPrinter } from './printing';
import { walk } from './walk';

/** With more than these, each is likely to list only a few files. */
const FEW_CHECKSUM_FILES = 64;
/** How many entries are to be under way, to keep the cores busy. */
const ENTRIES_AT_ONCE = 8000;

export async function gatherForFolder(
  given: Host,
  target: FolderTarget,
  policy: Policy,
  sink: FolderSink,
): Promise<FolderEvidence> {
  const { path: folder, exempt = [] } = target;
  const { signal } = sink;
  const rules = given.disk.path;
  if ((await given.disk.stat(folder)).kind !== 'folder') throw new DiskError('io', t('This is not a folder.'));
  const walked = await walk(given, target, signal);
  const host = { ...given, disk: walked.disk };
  const ofMembers = { ...policy, audit: undefined, workingFolder: undefined };
  const members = new Members(host, folder, walked, ofMembers, signal);
  const filesOf = (open: OpenMember[]): Promise<FolderFiles<OpenMember>> =>
    FolderFiles.of(
      rules,
      folder,
      open.toSorted((a, b) => compareUtf8(a.path, b.path)),
      signal,
    );

  await members.addNamed();
  let files = await filesOf(members.open);
  const others = walked.listing.files.flatMap(({ path }) => (files.indexOf(path) === undefined ? path : []));
  // A file that has a hash of its own is searched only if its name suggests hashes, so a listed data set costs nothing.
  const isOwn = ownFilesOf(rules, members, { ...policy, requiresSignature: false });
  const named = new Set([...walked.named, ...exempt]);
  await members.addByContent(
    unique([...walked.suggestive, ...others]).filter((path) => !named.has(path) && !isOwn(path)),
  );
  if (members.open.length > files.members.length) files = await filesOf(members.open);
  sink.onFound?.(files);

  const hasTentative = members.open.some(isTentative);
  const printer = sink.printer && !policy.audit && !hasTentative ? new FolderPrinter(files, sink.printer) : undefined;
  const compared = await compareAll(
    {
      ...host,
      engine: sharingReads(
        files.members.length > FEW_CHECKSUM_FILES ? joiningRequests(host.engine) : host.engine,
        files.sharedFiles(),
      ),
    },
    files,
    ofMembers,
    sink,
    printer,
  );
  const kept = members.open.filter((member) => !isTentative(member) || saysAnything(compared.get(member)));
  if (kept.length < members.open.length) files = await filesOf(kept);

  const isExempt = ownFilesOf(rules, members, policy);
  const found = coverageOf(rules, walked, files, others, (path) => isExempt(path) || exempt.includes(path), policy);
  const coverage = policy.audit ? await withMoves(host, found, files, signal) : found;
  await (printer ?? (sink.printer && new FolderPrinter(files, sink.printer)))?.print(true);

  const all = [...kept.flatMap((member) => compared.get(member) ?? []), ...members.unread];
  all.sort((a, b) => compareUtf8(a.report.path ?? '', b.report.path ?? ''));
  // A folder that could not be entered may hold a checksum file, or the damage that one would show.
  const closed = coverage.skipped.filter(({ error }) => error.code === 'permissionDenied' || error.code === 'io');
  const sources: Checked<Source>[] = [
    ...all.flatMap((member) => member.sources),
    ...closed.map((notDone) => ({ notDone })),
  ];
  return {
    kind: 'folder',
    path: folder,
    sources,
    members: all.map((evidence) => ({
      name: relativeName(rules, folder, evidence.report.path ?? '') || '.',
      evidence,
    })),
    files,
    counts: files.counts(),
    coverage: { ...coverage, skipped: policy.audit ? coverage.skipped : closed },
    hasUnsignedMatch: policy.requiresSignature && hasUnsignedMatch(files),
    notes: members.notes,
    dependencies: unique([members, ...kept, ...all].flatMap(({ dependencies }) => dependencies)),
    isOutOfDate: false,
  };
}

async function compareAll(
  host: Host,
  { members }: FolderFiles<OpenMember>,
  policy: Policy,
  { signal, onProgress, wantsOnlyVerdict, sinkFor }: FolderSink,
  printer: FolderPrinter | undefined,
): Promise<Map<OpenMember, ChecksumFileEvidence>> {
  const sizes = members.map(({ rows }) => rows.length);
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const progress = new FileProgress(total, onProgress);
  const compared = new Map<OpenMember, ChecksumFileEvidence>();
  const atOnce = Math.min(Math.max(4, Math.ceil((ENTRIES_AT_ONCE * members.length) / (total + 1))), sinkFor ? 16 : 512);
  await eachLimited(members.entries(), atOnce, async ([number, member]) => {
    const size = itemAt(sizes, number);
    const sink = {
      ...sinkFor?.(member.dependencies, size),
      signal,
      // Whether it counts depends on all its results.
      wantsOnlyVerdict: wantsOnlyVerdict && !isTentative(member),
      onProgress:
        onProgress &&
        ((fraction: number) => {
          progress.show(member, fraction * size);
        }),
    };
    compared.set(member, await compareChecksumFile(host, member, member.rows, policy, sink));
    progress.add(size, member);
    await printer?.print(false);
  });
  return compared;
}

/** A document that merely holds hashes counts only if it turns out to say something about a file here. */
function isTentative({ isFoundByContent, list, path }: OpenMember): boolean {
  return isFoundByContent && list.isDocument === true && (isFreeForm(list) || !suggestsHashes(lastPart(path)));
}

function saysAnything(evidence: ChecksumFileEvidence | undefined): boolean {
  return evidence !== undefined && evidence.report.counts.ok + evidence.report.counts.mismatch > 0;
}

function hasUnsignedMatch(files: FolderFiles): boolean {
  for (const file of files.indexesWith('ok'))
    if (!files.referencesOf(file).some(({ member }) => member.signature.status === 'trusted')) return true;
  return false;
}
