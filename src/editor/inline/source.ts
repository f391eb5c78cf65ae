import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import type { Whereabouts } from '../../checksums/finding/base';
import { loadChecksumText, type LoadOptions } from '../../checksums/load';
import type { ChecksumList } from '../../checksums/reading/list';
import { loadSignedFile, Original } from '../../checksums/signed';
import type { Report } from '../../checksums/verifying/report';
import type { Backend } from '../../engine/engine';
import type { ListState } from '../../freshness/ledger';
import type { SignatureRequest } from '../../signatures/request';
import { openDocument } from '../documents';
import type { Place } from '../engines/places';

type Where = Whereabouts & { readonly path: string };

export interface Loaded {
  readonly list: ChecksumList;
  /** The state of the file or the unsaved text that it was read from. */
  readonly source: ListState;
}

/** A saved file is decoded from its bytes, so that the editor's guess at its encoding cannot change the verdict. */
export async function loadList(
  place: Place,
  uri: vscode.Uri,
  { signal, trust, isUninvited }: Pick<SignatureRequest, 'signal' | 'trust'> & Pick<LoadOptions, 'isUninvited'>,
  around: Backend = place.backend,
): Promise<Loaded> {
  const observe = (path: string): Promise<ListState> => place.ledger.observeList(path);
  const [document, where] = [openDocument(uri), { ...whereIs(place, uri), signal, observe, isUninvited }];
  const source = await place.ledger.observeList(where.path, document?.isDirty);
  const request = { trust, observe };
  // The list itself is open, so it may be read wherever a link takes it.
  if (!document?.isDirty) return { source, list: await loadSignedFile(around, where, request, place.backend.disk) };
  const [text, original] = [document.getText(), new Original(around.disk, where, request)];
  await original.keepText(text);
  return {
    source,
    list: await original.sign(around, await loadChecksumText(around.disk, text, where, document.encoding)),
  };
}

export function whereIs(place: Place, uri: vscode.Uri): Where {
  const path = place.pathOf(uri);
  const folder = place.backend.disk.path.dirname(path);
  return { path, folder, root: place.workspaceRootOf(folder), base: place.chosenBases.get(path) };
}

/** Another base folder for a list: one that holds its missing files, or else its own again. */
export function offerOfBase(
  place: Place,
  uri: vscode.Uri,
  { otherBase }: Report,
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
