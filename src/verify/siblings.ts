// The checksum files in the same folder as a file. One that cannot be read is evidence too.
import { t } from '@vscode/l10n';
import { UPDATE_INFO } from '../checksums/embedded/formats/electron';
import { Finder } from '../checksums/finding/finder';
import { namesBeforeRenaming } from '../checksums/finding/renaming';
import { chunksOfList, loadChecksumBytes } from '../checksums/load';
import { isChecksumFileName, subjectOfFileName } from '../checksums/reading/file-name';
import type { Entry } from '../checksums/reading/entry';
import type { ChecksumList } from '../checksums/reading/list';
import { Pacer } from '../common/pace';
import { formatCount } from '../common/text';
import { DiskError, toFileError } from '../engine/disk/disk';
import { describeError, type FileError, type FileState } from '../engine/results';
import { namedBy, subjectOfSignature } from '../signatures/beside';
import type { Signature } from '../signatures/signature';
import { signedBy } from './classify';
import type { NotDone } from './evidence';
import { signatureRequest, type Host, type Policy, type Sink } from './request';
import { SignedBytes } from './signed/signed-bytes';

/** Of those that are named after other files, and of all in automatic work. */
const MOST_CHECKSUM_FILES = 24;
const LARGEST_WHEN_AUTOMATIC = 16 << 20;
/** What wget adds to the name of a second download. */
const WGET_NUMBER = /\.\d{1,2}$/;

export interface SiblingChecksumFile {
  readonly path: string;
  readonly list: ChecksumList;
  readonly finder: Finder;
  /** The entries whose names lead to the file, as they do when the whole checksum file is verified. */
  readonly entries: readonly Entry[];
  /** How a name was read leniently in order to lead there. */
  readonly notes: readonly string[];
  /** It is named after another file that is here, as `b.zip.sha256` is. */
  readonly isForOtherFile: boolean;
  /** The signature file that the user named is this checksum file's. */
  readonly hasNamedSignature: boolean;
  readonly signature: () => Promise<Signature>;
}

export interface Siblings {
  readonly read: SiblingChecksumFile[];
  /** Those that may list the file, but could not be read. */
  readonly unread: NotDone[];
  readonly notes: string[];
  readonly dependencies: FileState[];
}

/** It reads the checksum files only, and the file itself need not exist. */
export async function siblingsOf(host: Host, file: string, policy: Policy, sink: Sink = {}): Promise<Siblings> {
  const { disk } = host;
  const folder = disk.path.dirname(file);
  const fileName = disk.path.basename(file);
  const siblings: Siblings = { read: [], unread: [], notes: [], dependencies: [] };
  if (host.observeNames) siblings.dependencies.push(await host.observeNames(folder));
  const names = await disk.list(folder).catch((error: unknown) => {
    siblings.unread.push({ path: folder, error: toFileError(error) });
    return [];
  });
  const { likely, ofOthers } = await candidatesAmong(names, fileName, policy, sink);
  const isNamed = policy.signatureFile === undefined ? () => false : await namedBy(disk, policy.signatureFile, folder);

  const most = MOST_CHECKSUM_FILES + (policy.isAutomatic ? 0 : likely.length);
  for (const [index, name] of [...likely, ...ofOthers].slice(0, most).entries()) {
    const path = disk.path.join(folder, name);
    const isForOtherFile = index >= likely.length;
    const own = { ...policy, signatureFile: isNamed(path) ? policy.signatureFile : undefined };
    const result = await readSibling(host, file, path, own, sink, siblings.dependencies).catch(toFileError);
    sink.signal?.throwIfAborted();
    if (result === undefined) continue;
    if (!('code' in result)) siblings.read.push({ ...result, isForOtherFile, hasNamedSignature: isNamed(path) });
    else if (isForOtherFile) siblings.notes.push(t('Ignored {0}: {1}', name, describeError(result)));
    else siblings.unread.push({ path, error: result });
  }
  const [firstUnread] = likely.slice(most);
  if (firstUnread !== undefined) {
    const error = { code: 'overBudget', message: t('Too much to read without being asked.') } as const;
    siblings.unread.push({ path: disk.path.join(folder, firstUnread), error });
  }
  const skipped = likely.length + ofOthers.length - most;
  if (skipped > 0 && !policy.isAutomatic)
    siblings.notes.push(t('Checksum files that are named after other files were not read: {0}.', formatCount(skipped)));
  return siblings;
}

/** macOS keeps a file's attributes in `._NAME` on volumes that cannot hold them. */
function isCandidate(name: string): boolean {
  return (
    !name.startsWith('._') &&
    (isChecksumFileName(name) || (WGET_NUMBER.test(name) && isChecksumFileName(name.replace(WGET_NUMBER, ''))))
  );
}

/** Whether a file of this name could change the verdict on a file beside it. */
export function mayBeEvidence(name: string): boolean {
  return isCandidate(name) || UPDATE_INFO.test(name) || subjectOfSignature(name) !== undefined;
}

/** Among the `likely` ones, those that are named after the file come first. */
async function candidatesAmong(
  names: readonly string[],
  fileName: string,
  { readsUpdateInfo }: Policy,
  { signal }: Sink,
): Promise<{ likely: string[]; ofOthers: string[] }> {
  const ownNames = [fileName, ...namesBeforeRenaming(fileName)];
  const stems = ownNames.map((name) => name.replace(/(?<=.)\.\w+$/, '.'));
  const present = new Set(names);
  const groups = { own: [] as string[], sums: [] as string[], rest: [] as string[], ofOthers: [] as string[] };
  await new Pacer(signal).each(names, (name) => {
    if (name === fileName || !(isCandidate(name) || (readsUpdateInfo && UPDATE_INFO.test(name)))) return;
    const subject = subjectOfFileName(name.replace(WGET_NUMBER, '')) ?? '';
    if (present.has(subject) && !ownNames.includes(subject)) groups.ofOthers.push(name);
    else if (stems.some((stem) => name.startsWith(stem))) groups.own.push(name);
    else groups[/sums?\b|hashes/i.test(name) ? 'sums' : 'rest'].push(name);
  });
  const isRelated = (name: string): number => Number(stems.some((stem) => name.startsWith(stem)));
  const ofOthers = groups.ofOthers.sort((a, b) => isRelated(b) - isRelated(a));
  return { likely: [...groups.own, ...groups.sums, ...groups.rest], ofOthers };
}

/** Returns `undefined` if it turns out to be no checksum file, and the error if it is one that cannot be used. */
async function readSibling(
  host: Host,
  file: string,
  path: string,
  policy: Policy,
  sink: Sink,
  dependencies: FileState[],
): Promise<Omit<SiblingChecksumFile, 'isForOtherFile' | 'hasNamedSignature'> | FileError | undefined> {
  const { disk } = host;
  const name = disk.path.basename(path);
  // A folder may be called `checksums`, and a program `sha256sum`. These names leave no such doubt.
  const isSurelyChecksumFile =
    /SUMS|(?:\d|check)sums(?:\.txt)?$/.test(name) || subjectOfFileName(name) === disk.path.basename(file);
  const { kind, size } = await disk.stat(path);
  if (kind === 'folder' && !(isSurelyChecksumFile && /\dSUMS$|\./.test(name))) return undefined;
  // `SHA256SUMS.gpg` is named like a checksum file too.
  if ((await signedBy(disk, path)) !== undefined) return undefined;
  if (policy.isAutomatic && size > LARGEST_WHEN_AUTOMATIC)
    throw new DiskError('overBudget', t('Too much to read without being asked.'));

  if (host.observe) dependencies.push(await host.observe(path));
  const where = { folder: disk.path.dirname(path), path, signal: sink.signal, isUninvited: !isCandidate(name) };
  const bytes = new SignedBytes(disk, where, { ...signatureRequest(host, policy, sink), onProgress: undefined });
  const list = await loadChecksumBytes(disk, bytes.keep(chunksOfList(disk, path)), where);
  const [problem] = list.problems;
  // A script may be called `update-checksums`.
  const isScript = list.lines.at(0)?.startsWith('#!') === true;
  const isUnusable = isSurelyChecksumFile && !isScript ? list.entries.length === 0 : list.failure === 'unreadable';
  if (isUnusable && problem && problem.line === undefined) return { code: 'io', message: problem.message };

  const finder = await Finder.open(disk, list, where);
  const entries: Entry[] = [];
  const notes: string[] = [];
  for (const entry of list.entries.filter((entry) => !entry.extras?.pin?.skip && finder.mayName(entry, file))) {
    const finding = await finder.find(entry);
    // The file may be gone, as when it is being repaired from copies.
    const named = finding.kind === 'found' ? finding.path : finder.pathOf(entry.name);
    if (!(await finder.folders.sameFiles.isSame(named, file))) continue;
    entries.push(entry);
    if (finding.kind === 'found' && finding.note !== undefined) notes.push(finding.note);
  }
  if (finder.base.note !== undefined) notes.push(finder.base.note);
  return { path, list, finder, entries, notes, signature: () => bytes.signatureOf(host, list) };
}
