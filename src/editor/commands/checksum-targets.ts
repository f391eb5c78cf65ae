// Resolves what the user selected to a checksum file.
import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { formatsFor } from '../../checksums/embedded';
import { resolveBagDeclaration } from '../../checksums/embedded/bag-files';
import { checksumFilesIn } from '../../checksums/finding/checksum-files-in';
import { isChecksumFileName } from '../../checksums/reading/file-name';
import { statIfPresent } from '../../engine/disk/disk';
import { filesSignedBy } from '../../verify';
import { baseName, findOpenDocument } from '../documents';
import type { FileSystemContext, FileSystemContexts } from '../engines/file-system-context';
import { cancelCommand, inBackground, escapeLabel, showInfo } from '../messages';
import { choose, targetFiles } from '../pickers';
import type { Services } from '../services';

/**
 * Returns the selected files. If there are none, it uses the active file if that may be a checksum file, and otherwise
 * asks the user to pick one.
 */
export function chosenChecksumFiles(
  { inline, fileSystems }: Services,
  args: readonly unknown[],
  openLabel: string,
): Promise<vscode.Uri[]> {
  return targetFiles(
    args,
    openLabel,
    (active) =>
      fileSystems.isOnFileSystem(active) &&
      (isChecksumFileName(baseName(active)) ||
        inline.checkOf(active) !== undefined ||
        containsDigest(active) ||
        formatsFor(fileSystems.of(active).backend.disk.path, fileSystems.of(active).pathOf(active)).length > 0),
  );
}

/**
 * Resolves a URI to a checksum file. A folder resolves to its bag or its checksum file, and the user is asked if it has
 * several.
 */
export async function checksumFileAt(fileSystems: FileSystemContexts, uri: vscode.Uri): Promise<vscode.Uri> {
  if (!fileSystems.isOnFileSystem(uri))
    throw new Error(t('Save the checksum file first, so that Hashwright knows in which folder to look for its files.'));
  const fileSystem = fileSystems.of(uri);
  const path = await resolveBagDeclaration(fileSystem.backend.disk, fileSystem.pathOf(uri));
  if (path !== fileSystem.pathOf(uri)) return fileSystem.uriOf(path);
  return (await statIfPresent(fileSystem.backend.disk, path))?.kind === 'folder'
    ? chooseChecksumFileIn(fileSystem, uri)
    : uri;
}

async function chooseChecksumFileIn(fileSystem: FileSystemContext, folder: vscode.Uri): Promise<vscode.Uri> {
  const lists = (await checksumFilesIn(fileSystem.backend.disk, fileSystem.pathOf(folder))).map((path) =>
    fileSystem.uriOf(path),
  );
  if (lists.length > 1) {
    const items = lists.map((uri) => ({ label: escapeLabel(baseName(uri)), uri }));
    return (await choose(t('Which checksum file?'), items)).uri;
  }
  if (lists[0]) return lists[0];
  offerToCreateChecksumFile(folder);
  return cancelCommand();
}

/**
 * Resolves a detached signature to the file that it signs, and an attestation to its subjects. Any other URI is
 * returned unchanged.
 */
export async function resolveSignedFiles(fileSystems: FileSystemContexts, uri: vscode.Uri): Promise<vscode.Uri[]> {
  if (!fileSystems.isOnFileSystem(uri)) return [uri];
  const fileSystem = fileSystems.of(uri);
  const subjects = (await filesSignedBy(fileSystem.backend.disk, fileSystem.pathOf(uri)))?.paths;
  return subjects?.length ? subjects.map((subject) => fileSystem.uriOf(subject)) : [uri];
}

function containsDigest(uri: vscode.Uri): boolean {
  const document = findOpenDocument(uri);
  const lines = Array.from(
    { length: Math.min(document?.lineCount ?? 0, 40) },
    (_, line) => document?.lineAt(line).text.slice(0, 1000) ?? '',
  );
  return lines.some((line) => /[0-9a-f]{32}|\s[0-9a-f]{8}$/i.test(line));
}

export function offerToCreateChecksumFile(folder: vscode.Uri): void {
  showInfo(t('There is no checksum file in {0}.', baseName(folder)), {
    title: t('Create Checksum File'),
    run: () => inBackground(vscode.commands.executeCommand('hashwright.createChecksumFile', folder)),
  });
}
