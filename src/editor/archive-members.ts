// Shows a text member of an archive as a read-only document, so that it can be opened and compared.
import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { findContainingArchive, openArchive } from '../archives';
import { formatSize } from '../common/text';
import { readAtMost, statIfPresent } from '../engine/disk/disk';
import { baseName, findOpenDocument } from './documents';
import type { FileSystemContext, FileSystemContexts } from './engines/file-system-context';
import { withProgress } from './messages';

const SCHEME = 'hashwright-archive';
const MAX_MEMBER_BYTES = 32 << 20;

/**
 * Identifies an archive member, and is stored in the query of its URI. The stamp makes the URI change when the archive
 * does.
 */
interface MemberLocation {
  readonly archive: string;
  readonly path: string;
  readonly stamp: string;
}

/**
 * The text of the most recently opened members, by URI. A member is read before it is opened, because the editor does
 * not show the errors of a content provider.
 */
const prepared = new Map<string, string>();

/** Returns the URIs to open for a row's paths, which may be paths of archive members. */
export async function urisToOpen(fileSystem: FileSystemContext, paths: readonly string[]): Promise<vscode.Uri[]> {
  prepared.clear();
  return Promise.all(paths.map((path) => prepare(fileSystem, path)));
}

export function showArchiveMembers(fileSystems: FileSystemContexts): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent(uri) {
      const address = JSON.parse(uri.query) as MemberLocation;
      const text = prepared.get(uri.toString());
      prepared.delete(uri.toString());
      return text ?? textOf(fileSystems.of(vscode.Uri.parse(address.archive)), address);
    },
  });
}

async function prepare(fileSystem: FileSystemContext, path: string): Promise<vscode.Uri> {
  const { disk } = fileSystem.backend;
  const archive = (await statIfPresent(disk, path)) ? undefined : await findContainingArchive(disk, path);
  if (archive === undefined) return fileSystem.uriOf(path);
  const address: MemberLocation = {
    archive: fileSystem.uriOf(archive).toString(),
    path,
    stamp: (await disk.stat(archive)).stamp,
  };
  const uri = fileSystem.uriOf(path).with({ scheme: SCHEME, query: JSON.stringify(address) });
  if (!findOpenDocument(uri)) prepared.set(uri.toString(), await textOf(fileSystem, address));
  return uri;
}

function textOf(fileSystem: FileSystemContext, { archive, path }: MemberLocation): Promise<string> {
  const uri = fileSystem.uriOf(path);
  return withProgress(t('Unpacking {0}', baseName(uri)), async (work) => {
    const { disk } = await openArchive(fileSystem.backend, fileSystem.pathOf(vscode.Uri.parse(archive)), [], work);
    if ((await disk.stat(path)).size > MAX_MEMBER_BYTES)
      throw new Error(
        t(
          'This file is larger than {0}, so it cannot be shown from inside the archive. Unpack the archive to open it.',
          formatSize(MAX_MEMBER_BYTES),
        ),
      );
    return vscode.workspace.decode(await readAtMost(disk.read(path), MAX_MEMBER_BYTES), { uri }).then(undefined, () => {
      throw new Error(t('This is not a text file. Unpack the archive to open it.'));
    });
  });
}
