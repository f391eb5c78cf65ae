// Converts a checksum file in the editor to the target, host and policy that the verifier needs.
import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import type { ListLocation } from '../checksums/finding/path-restrictions';
import { chunksOfList } from '../checksums/load';
import type { Backend } from '../engine/engine';
import type { ListState } from '../freshness/ledger';
import { DEFAULT_POLICY, type ChecksumFileTarget, type Host, type Policy, type Source } from '../verify';
import { findOpenDocument } from './documents';
import type { FileSystemContext } from './engines/file-system-context';

type ChecksumFileLocation = ListLocation & { readonly path: string };

/**
 * Returns the verifier's target for a checksum file. `state` is the state of the file, or of its unsaved text, from
 * before it is read.
 */
export async function targetAt(
  fileSystem: FileSystemContext,
  uri: vscode.Uri,
): Promise<ChecksumFileTarget & { state: ListState }> {
  const path = fileSystem.pathOf(uri);
  const state = await fileSystem.ledger.observeList(path, findOpenDocument(uri)?.isDirty);
  // A saved file is decoded from its bytes, so that the editor's guess at its encoding cannot change the verdict. The
  // user has the file open, so it is read even if a link leads elsewhere.
  const content = unsavedTextOf(uri) ?? { chunks: chunksOfList(fileSystem.backend.disk, path) };
  return { kind: 'checksumFile', path, content, state };
}

export function unsavedTextOf(uri: vscode.Uri): { text: string; encoding: string } | undefined {
  const document = findOpenDocument(uri);
  return document?.isDirty ? { text: document.getText(), encoding: document.encoding } : undefined;
}

/** Returns a verifier host whose outcomes record the file states that they depend on. */
export function createHost(fileSystem: FileSystemContext, backend: Backend): Host {
  return {
    ...backend,
    observe: (path) => fileSystem.ledger.observeList(path),
    observeNames: (folder) => fileSystem.ledger.observeNames(folder),
  };
}

export function policyAt(fileSystem: FileSystemContext, uri: vscode.Uri, more: Partial<Policy> = {}): Policy {
  const { base, root } = locationOf(fileSystem, uri);
  return { ...DEFAULT_POLICY, base, root, ...more };
}

export function locationOf(fileSystem: FileSystemContext, uri: vscode.Uri): ChecksumFileLocation {
  const path = fileSystem.pathOf(uri);
  const folder = fileSystem.backend.disk.path.dirname(path);
  const base = fileSystem.chosenBases.get(path);
  return { path, folder, root: fileSystem.workspaceRootOf(folder), base, isConfined: base !== undefined };
}

/**
 * Suggests another base folder for a checksum file: a folder that contains its missing files or, if the user has
 * already chosen a base, its own folder.
 */
export function suggestBaseFolder(
  fileSystem: FileSystemContext,
  uri: vscode.Uri,
  { otherBase }: Source,
): { title: string; folder: string } | undefined {
  const { folder, base } = locationOf(fileSystem, uri);
  if (base !== undefined) return { title: t("Check in the checksum file's folder"), folder };
  if (otherBase === undefined) return undefined;
  return { title: t('Check in {0}', fileSystem.backend.disk.path.basename(otherBase) || otherBase), folder: otherBase };
}

export function chooseBaseFor(fileSystem: FileSystemContext, uri: vscode.Uri, base: string): void {
  const { path, folder } = locationOf(fileSystem, uri);
  if (base === folder) fileSystem.chosenBases.delete(path);
  else fileSystem.chosenBases.set(path, base);
}
