// A checksum file in the editor, as the verifier needs it.
import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import type { ListLocation } from '../../checksums/finding/bounds';
import { chunksOfList } from '../../checksums/load';
import type { Backend } from '../../engine/engine';
import type { ListState } from '../../freshness/ledger';
import { DEFAULT_POLICY, type ChecksumFileTarget, type Host, type Policy, type Source } from '../../verify';
import { openDocument } from '../documents';
import type { Place } from '../engines/places';

type Where = ListLocation & { readonly path: string };

/** `state` is that of the file or of the unsaved text, from before it is read. */
export async function targetAt(place: Place, uri: vscode.Uri): Promise<ChecksumFileTarget & { state: ListState }> {
  const path = place.pathOf(uri);
  const state = await place.ledger.observeList(path, openDocument(uri)?.isDirty);
  // A saved file is decoded from its bytes, so that the editor's guess at its encoding cannot change the verdict. The
  // user has it open, so it is read wherever a link takes it.
  const content = unsavedTextOf(uri) ?? { chunks: chunksOfList(place.backend.disk, path) };
  return { kind: 'checksumFile', path, content, state };
}

export function unsavedTextOf(uri: vscode.Uri): { text: string; encoding: string } | undefined {
  const document = openDocument(uri);
  return document?.isDirty ? { text: document.getText(), encoding: document.encoding } : undefined;
}

/** The outcome of work on this host says which states of the files it depends on. */
export function hostOn(place: Place, backend: Backend): Host {
  return {
    ...backend,
    observe: (path) => place.ledger.observeList(path),
    observeNames: (folder) => place.ledger.observeNames(folder),
  };
}

export function policyAt(place: Place, uri: vscode.Uri, more: Partial<Policy> = {}): Policy {
  const { base, root } = whereIs(place, uri);
  return { ...DEFAULT_POLICY, base, root, ...more };
}

export function whereIs(place: Place, uri: vscode.Uri): Where {
  const path = place.pathOf(uri);
  const folder = place.backend.disk.path.dirname(path);
  const base = place.chosenBases.get(path);
  return { path, folder, root: place.workspaceRootOf(folder), base, isConfined: base !== undefined };
}

/** Another base folder for a list: one that holds its missing files, or else its own again. */
export function offerOfBase(
  place: Place,
  uri: vscode.Uri,
  { otherBase }: Source,
): { title: string; folder: string } | undefined {
  const { folder, base } = whereIs(place, uri);
  if (base !== undefined) return { title: t("Check in the checksum file's folder"), folder };
  if (otherBase === undefined) return undefined;
  return { title: t('Check in {0}', place.backend.disk.path.basename(otherBase) || otherBase), folder: otherBase };
}

export function chooseBaseFor(place: Place, uri: vscode.Uri, base: string): void {
  const { path, folder } = whereIs(place, uri);
  if (base === folder) place.chosenBases.delete(path);
  else place.chosenBases.set(path, base);
}
