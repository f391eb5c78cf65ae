// Classifies a file or folder, to decide what the Verify command does with it.
import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { ContentSearcher } from '../../checksums/discovery/content';
import { isNamedAsChecksumFile } from '../../checksums/discovery/names';
import { formatsFor } from '../../checksums/embedded';
import { hasLocalDigest, listsExistingFile } from '../../checksums/embedded/presence';
import { Finder } from '../../checksums/finding/finder';
import { isChecksumFileName } from '../../checksums/reading/file-name';
import { statIfPresent } from '../../engine/disk/disk';
import type { Backend } from '../../engine/engine';
import { withoutTreeExtension } from '../../integrity/tree-files';
import { findSignatureCandidates } from '../../signatures/request';
import { DEFAULT_POLICY, isSignatureFile, isDownload, findListingStatus, verify, selectNothing } from '../../verify';
import { baseName } from '../documents';
import type { FileSystemContext } from '../engines/file-system-context';
import { policyAt, targetAt, locationOf } from '../checksum-document';
import type { Services } from '../services';

/** The largest file that is searched for hashes. A larger file is recognized as a checksum file only by its name. */
const MAX_SEARCHED_BYTES = 4 << 20;

/** Decides how Verify treats a file or folder. */
export async function classifyTarget(
  { fileSystems, keys }: Services,
  uri: vscode.Uri,
): Promise<'folder' | 'checksumFile' | 'tree' | 'file' | 'unlisted'> {
  const fileSystem = fileSystems.of(uri);
  const path = fileSystem.pathOf(uri);
  const { disk } = fileSystem.backend;
  const info = await statIfPresent(disk, path);
  if (!info) throw new Error(t('{0} is missing', baseName(uri)));
  if (info.kind === 'folder') return 'folder';

  const policy = { ...DEFAULT_POLICY, trust: keys.trust, root: fileSystem.workspaceRootOf(path) };
  const { isListed, isListedBeside, mayBeListed } = await findListingStatus(fileSystem.backend, path, policy);
  if (isListedBeside) return 'file';
  const signatures = await findSignatureCandidates(disk, path, { searchesByHash: true });
  if (signatures.some(({ pairing }) => pairing !== 'subjectHash'))
    return (await isDownload(disk, path, true)) ? 'file' : 'checksumFile';
  if (isChecksumFileName(baseName(uri)) || (await listsOtherFiles(fileSystem, uri))) return 'checksumFile';
  if (isListed) return 'file';
  // This is a signature whose signed files are missing. Reading it as a checksum file reports that.
  if (await isSignatureFile(disk, path)) return 'checksumFile';
  if (await isTreeOfExistingFile(fileSystem.backend, path)) return 'tree';
  return mayBeListed || signatures.length > 0 ? 'file' : 'unlisted';
}

async function isTreeOfExistingFile({ disk }: Backend, path: string): Promise<boolean> {
  const file = withoutTreeExtension(path);
  return file !== path && (await statIfPresent(disk, file))?.kind === 'file';
}

async function listsOtherFiles(fileSystem: FileSystemContext, uri: vscode.Uri): Promise<boolean> {
  const { disk } = fileSystem.backend;
  const where = locationOf(fileSystem, uri);
  const { size } = await disk.stat(where.path);
  const isNamed = isNamedAsChecksumFile(disk.path, where.path);
  const hasReader = formatsFor(disk.path, where.path).some(({ maxAutoSize: largestUnasked }) => size <= largestUnasked);
  const searcher = new ContentSearcher(
    disk,
    { files: 1, bytes: MAX_SEARCHED_BYTES, maxFileSize: MAX_SEARCHED_BYTES },
    undefined,
  );
  if (!isNamed && !hasReader && (await searcher.searchFiles([where.path])).found.length === 0) return false;
  const target = { ...(await targetAt(fileSystem, uri)), isEmbeddedOnly: hasReader, select: selectNothing };
  const { list } = (await verify(fileSystem.backend, target, policyAt(fileSystem, uri))).evidence.report;
  if (isNamed && !hasReader) return list.entries.length > 0;
  if (list.embedding) return hasLocalDigest(disk, list, where);
  return list.entries.length > 0 && listsExistingFile(list, await Finder.open(disk, list, where));
}
