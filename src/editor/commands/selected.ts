// Converts a selection of files and folders to paths on one file system.
import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import { itemAt, unique } from '../../common/collections';
import { formatCount } from '../../common/text';
import { commonFolder, isWithin, statIfPresent } from '../../engine/disk/disk';
import type { Again } from '../../present/panel/result';
import { baseName, parentOf } from '../documents';
import type { Place, Places } from '../engines/places';
import { again } from '../panel/again';
import { describeFolder } from '../panel/inputs';

export interface Selected {
  readonly place: Place;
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

export function placeOfAll(places: Places, uris: readonly vscode.Uri[]): Place {
  const place = places.of(itemAt(uris, 0));
  if (!uris.every((uri) => place.holds(uri)))
    throw new Error(t('The files must all be on the same kind of file system.'));
  return place;
}

export async function locateSelection(places: Places, uris: readonly vscode.Uri[]): Promise<Selected> {
  const place = placeOfAll(places, uris);
  const { disk } = place.backend;
  const paths = unique(uris.map((uri) => place.pathOf(uri)));
  const infos = await Promise.all(paths.map((path) => statIfPresent(disk, path)));
  const folders = paths.filter((_, index) => infos[index]?.kind === 'folder');
  const outermost = paths.filter(
    (path) => !folders.some((other) => other !== path && isWithin(disk.path, other, path)),
  );
  const folder = commonFolder(
    disk.path,
    paths.map((path) => (folders.includes(path) ? path : disk.path.dirname(path))),
  );
  const uri = place.uriOf(folder);
  const heading =
    paths.length === 1
      ? { uri, title: baseName(uri), subtitle: describeFolder(uri) }
      : { uri, title: t('{0} selected items', formatCount(paths.length)), subtitle: baseName(uri) };
  return { place, paths, folders, outermost, folder, heading };
}

/** Returns the heading for a table of an archive's members. */
export function headingOfArchive(
  command: 'hashArchive' | 'verifyArchive',
  uri: vscode.Uri,
): Selected['heading'] & { readonly again: Again } {
  return {
    uri: parentOf(uri),
    title: command === 'hashArchive' ? t('Files in {0}', baseName(uri)) : t('Contents of {0}', baseName(uri)),
    subtitle: describeFolder(uri),
    again: again(command, [uri]),
  };
}
