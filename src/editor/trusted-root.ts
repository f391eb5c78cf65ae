// The Sigstore trusted root that the user has chosen. The setting has the scope `machine`, so no workspace can set it.
import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { statIfPresent } from '../engine/disk/disk';
import { LARGEST_KEY_FILE, readSmall } from '../signatures/content';
import type { TrustedRootFile } from '../signatures/signature';
import type { Places } from './engines/places';
import { setting } from './settings';

const URI = /^[a-z][a-z\d+.-]+:\//i;
const ABSOLUTE_PATH = /^(?:[a-z]:)?[\\/]/i;

/** Returns `undefined` if the public root is to be used. A file that cannot be read fails only when it is needed. */
export async function chosenTrustedRoot(places: Places): Promise<TrustedRootFile | undefined> {
  // Windows' "Copy as path" adds quotes.
  const name = setting('sigstore.trustedRoot')
    .trim()
    .replace(/^"(.*)"$/, '$1');
  if (name === '') return undefined;
  // A relative path would let each workspace bring its own root.
  if (!URI.test(name) && !ABSOLUTE_PATH.test(name)) {
    const error = new Error(t('The setting hashwright.sigstore.trustedRoot must be an absolute path.'));
    return { name, id: name, read: () => Promise.reject(error) };
  }
  const { disk, path } = places.storage(URI.test(name) ? vscode.Uri.parse(name) : vscode.Uri.file(name));
  const stamp = (await statIfPresent(disk, path))?.stamp ?? '';
  return { name, id: `${name} ${stamp}`, read: () => readSmall(disk, path, LARGEST_KEY_FILE) };
}
