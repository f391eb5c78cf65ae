import type * as vscode from 'vscode';
import type { ChecksumList } from '../../checksums/reading/list';
import { loadChecksumFile, loadChecksumText } from '../../checksums/load';
import type { VerifyOptions } from '../../checksums/verifying/verify';
import { baseName, openDocument } from '../documents';
import type { Place } from '../engines/places';

/** A saved file is decoded from its bytes, so that the editor's guess at its encoding cannot change the verdict. */
export function loadList(place: Place, uri: vscode.Uri, signal: AbortSignal): Promise<ChecksumList> {
  const document = openDocument(uri);
  return document?.isDirty
    ? loadChecksumText(document.getText(), { fileName: baseName(uri), signal })
    : loadChecksumFile(place.backend.disk, place.pathOf(uri), { signal });
}

export function whereIs(place: Place, uri: vscode.Uri): Pick<VerifyOptions, 'folder' | 'root'> & { path: string } {
  const path = place.pathOf(uri);
  const folder = place.backend.disk.path.dirname(path);
  return { path, folder, root: place.workspaceRootOf(folder) };
}
