// Gathers evidence about a folder: every checksum file, bag and store in it, and the files that none of them lists.
import { t } from '@vscode/l10n';
import { isNamedAsCompressedChecksumFile } from '../../checksums/discovery/compressed';
import { itemAt, unique } from '../../common/collections';
import { eachLimited } from '../../common/pace';
import { compareUtf8 } from '../../common/text';
import { DiskError, relativeName, type PathRules } from '../../engine/disk/disk';
import { joiningRequests } from '../../engine/joined-requests';
import { sharingReads } from '../../engine/shared-reads';
import { compareChecksumFile } from '../checksum-file';
import type { Checked, ChecksumFileEvidence, FolderEvidence, Source } from '../evidence';
import type { FolderSink, FolderTarget, Host, Policy } from '../request';
import { FileProgress } from '../rows/progress';
import { coverageOf, exemptionTest, notesOnLinks, ownFilesOf, withMoves } from './coverage';
import { isTentative, notesOnIgnored, hasRelevantResults, withoutOtherVersions } from './documents';
import { FolderFiles } from './files';
import { Members } from './members';
import type { OpenMember } from './open-member';
import { FolderPrinter } from './printing';
import { checkSignedFiles, namesOfUntrusted, withoutMembers } from './signed-files';
import { walk, type Walk } from './walk';

/** With more checksum files than this, each is likely to list only a few files, so their requests are combined. */
const FEW_CHECKSUM_FILES = 64;
/** How many entries should be in progress at once, to keep the cores busy. */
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
  const host = { ...given, disk: walked.disk, scanFolder: walked.scanFolder };
  const memberPolicy = { ...policy, audit: undefined, workingFolder: undefined };
  const members = new Members(host, folder, walked, memberPolicy, signal);
  const filesOf = (open: OpenMember[]): Promise<FolderFiles<OpenMember>> =>
    FolderFiles.of(
      folder,
      walked,
      open.toSorted((a, b) => compareUtf8(a.path, b.path)),
      signal,
    );

  const found = await findMembers(rules, members, walked, exempt, filesOf);
  const { others } = found;
  let { files } = found;
  sink.onFound?.(files);

  // A result is printed early only if no later step can change it.
  const mayChangeLater =
    policy.audit !== undefined ||
    members.open.some(isTentative) ||
    withoutMembers(walked.signed, members.open).length > 0;
  const printer = sink.printer && !mayChangeLater ? new FolderPrinter(files, sink.printer) : undefined;
  const compared = await compareAll(
    {
      ...host,
      engine: sharingReads(
        files.members.length > FEW_CHECKSUM_FILES ? joiningRequests(host.engine) : host.engine,
        files.sharedFiles(),
      ),
    },
    files,
    memberPolicy,
    sink,
    printer,
  );
  const ignored = new Set(members.open.filter((member) => isTentative(member) && !hasRelevantResults(member)));
  const kept = members.open.filter((member) => !ignored.has(member));
  const mayHaveLostEntries = kept.some(({ secondOpinions }) => secondOpinions.length > 0);
  if (ignored.size > 0 || mayHaveLostEntries) files = await filesOf(kept);

  const unused = new Set([
    ...members.empty,
    ...members.withoutLocalFiles,
    ...Array.from(ignored, ({ path }) => path),
    ...walked.signed.filter((path) => isNamedAsCompressedChecksumFile(rules, path)),
  ]);
  const signedFiles = await checkSignedFiles(host, withoutMembers(walked.signed, kept), unused, files, policy, sink);

  const isExempt = exemptionTest(rules, members, signedFiles, exempt, policy);
  const listed = coverageOf(rules, walked, files, others, isExempt, policy);
  const coverage = policy.audit ? await withMoves(host, listed, files, signal) : listed;
  await (printer ?? (sink.printer && new FolderPrinter(files, sink.printer)))?.print(true);

  const all = [...kept.flatMap((member) => compared.get(member) ?? []), ...members.unread];
  all.sort((a, b) => compareUtf8(a.report.path ?? '', b.report.path ?? ''));
  // A folder that could not be entered rules out `ok`. It may contain a checksum file, or damage that one would reveal.
  const inaccessible = coverage.skipped.filter(({ error }) => error.code === 'permissionDenied' || error.code === 'io');
  const sources: Checked<Source>[] = [
    ...all.flatMap((member) => member.sources),
    ...inaccessible.map((notDone) => ({ notDone })),
  ];
  const counts = { ...files.counts() };
  for (const { ownStatus } of signedFiles) if (ownStatus) counts[ownStatus]++;
  return {
    kind: 'folder',
    path: folder,
    sources,
    members: all.map((evidence) => ({
      name: relativeName(rules, folder, evidence.report.path ?? '') || '.',
      evidence,
    })),
    hasEmptyChecksumFile: members.empty.length > 0,
    files,
    counts,
    coverage: { ...coverage, skipped: policy.audit ? coverage.skipped : inaccessible },
    signedFiles,
    untrustedNames: policy.requiresSignature ? namesOfUntrusted(rules, files, signedFiles) : [],
    notes: [
      ...members.notes,
      ...(policy.audit ? [] : notesOnLinks(rules, folder, coverage)),
      ...notesOnIgnored(rules, folder, [...ignored]),
    ],
    dependencies: unique([
      ...[members, ...kept, ...all].flatMap(({ dependencies }) => dependencies),
      ...signedFiles.flatMap(({ state, signature }) => [state ?? [], signature.dependencies ?? []].flat()),
    ]),
    isOutOfDate: false,
  };
}

/**
 * Finds the checksum files by name first, and then by content as far as needed. `others` in the result has the files
 * that are not listed by any checksum file found by name.
 */
async function findMembers(
  rules: PathRules,
  members: Members,
  { listing, named, suggestive, ignored }: Walk,
  exempt: readonly string[],
  filesOf: (open: OpenMember[]) => Promise<FolderFiles<OpenMember>>,
): Promise<{ files: FolderFiles<OpenMember>; others: string[] }> {
  await members.addNamed();
  const ofNamed = await filesOf(members.open);
  const updated = async (files: FolderFiles<OpenMember>): Promise<FolderFiles<OpenMember>> =>
    members.open.length > files.members.length ? filesOf(members.open) : files;
  const isListed = (path: string): boolean => ofNamed.indexOf(path) !== undefined;
  const isOwn = ownFilesOf(rules, members, false);
  const known = new Set([...named, ...exempt]);
  const isCandidate = (path: string): boolean => !known.has(path) && !isOwn(path);

  // At first, a listed file is searched only if its name suggests hashes, so a fully listed data set needs no search.
  const others = ofNamed.unlistedPaths();
  const searched = new Set([...suggestive, ...others, ...ignored.filter((path) => !isListed(path))]);
  await members.addByContent([...searched].filter(isCandidate), isListed);
  const files = await updated(ofNamed);
  for (const { path } of members.open) known.add(path);
  if (!others.some((path) => isCandidate(path) && files.indexOf(path) === undefined)) return { files, others };

  await members.addUnlikely(
    listing.files.flatMap(({ path }) => (searched.has(path) || !isCandidate(path) ? [] : path)),
  );
  return { files: await updated(files), others };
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
      isOneOfMany: number >= atOnce,
      // A tentative document is always checked in full, because all its results decide whether it counts.
      wantsOnlyVerdict: wantsOnlyVerdict && !isTentative(member),
      onProgress:
        onProgress &&
        ((fraction: number) => {
          progress.show(member, fraction * size);
        }),
    };
    const evidence = await compareChecksumFile(host, member, member.rows, policy, sink);
    compared.set(member, withoutOtherVersions(member, evidence));
    progress.add(size, member);
    await printer?.print(false);
  });
  return compared;
}
