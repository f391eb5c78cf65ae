// Converts a selection of files and folders to paths on one file system.
import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import { itemAt, unique } from '../../common/collections';
import { formatCount } from '../../common/text';
import { commonFolder, isWithin, statIfPresent } from '../../engine/disk/disk';
import type { RerunCommand } from '../../present/panel/result';
import { baseName, parentOf } from '../documents';
import type { FileSystemContext, FileSystemContexts } from '../engines/file-system-context';
import { rerunCommand } from '../panel/rerun';
import { describeFolder } from '../panel/inputs';

export interface PathSelection {
  readonly fileSystem: FileSystemContext;
  readonly paths: readonly string[];
  /** The subset of `paths` that are folders. */
  readonly folders: readonly string[];
  /** The paths that are not inside another selected folder, so that a walk visits each file once. */
  readonly outermost: readonly string[];
  /** The deepest folder that contains all the paths. */
  readonly folder: string;
  /** The heading for a panel item about the whole selection. */
  readonly heading: { readonly uri: vscode.Uri; readonly title: string; readonly subtitle: string };
}

export function commonFileSystemOf(fileSystems: FileSystemContexts, uris: readonly vscode.Uri[]): FileSystemContext {
  const fileSystem = fileSystems.of(itemAt(uris, 0));
  if (!uris.every((uri) => fileSystem.contains(uri)))
    throw new Error(t('The files must all be on the same kind of file system.'));
  return fileSystem;
}

export async function locateSelection(
  fileSystems: FileSystemContexts,
  uris: readonly vscode.Uri[],
): Promise<PathSelection> {
  const fileSystem = commonFileSystemOf(fileSystems, uris);
  const { disk } = fileSystem.backend;
  const paths = unique(uris.map((uri) => fileSystem.pathOf(uri)));
  const infos = await Promise.all(paths.map((path) => statIfPresent(disk, path)));
  const folders = paths.filter((_, index) => infos[index]?.kind === 'folder');
  const outermost = paths.filter(
    (path) => !folders.some((other) => other !== path && isWithin(disk.path, other, path)),
  );
  const folder = commonFolder(
    disk.path,
    paths.map((path) => (folders.includes(path) ? path : disk.path.dirname(path))),
  );
  const uri = fileSystem.uriOf(folder);
  const heading =
    paths.length === 1
      ? { uri, title: baseName(uri), subtitle: describeFolder(uri) }
      : { uri, title: t('{0} selected items', formatCount(paths.length)), subtitle: baseName(uri) };
  return { fileSystem, paths, folders, outermost, folder, heading };
}

/** Returns the heading for a table of an archive's members. */
export function headingOfArchive(
  command: 'hashArchive' | 'verifyArchive',
  uri: vscode.Uri,
): PathSelection['heading'] & { readonly again: RerunCommand } {
  return {
    uri: parentOf(uri),
    title: command === 'hashArchive' ? t('Files in {0}', baseName(uri)) : t('Contents of {0}', baseName(uri)),
    subtitle: describeFolder(uri),
    again: rerunCommand(command, [uri]),
  };
}
