// The Sigstore trusted root that the user has chosen. The setting has the scope `machine`, so no workspace can set it.
import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { statIfPresent } from '../engine/disk/disk';
import { MAX_KEY_FILE_SIZE, readWithSizeLimit } from '../signatures/content';
import type { TrustedRootFile } from '../signatures/signature';
import type { FileSystemContexts } from './engines/file-system-context';
import { setting } from './settings';

const URI = /^[a-z][a-z\d+.-]+:\//i;
const ABSOLUTE_PATH = /^(?:[a-z]:)?[\\/]/i;

/**
 * Returns the chosen trusted root, or `undefined` to use the public one. An unreadable file causes an error only when
 * the root is needed.
 */
export async function chosenTrustedRoot(fileSystems: FileSystemContexts): Promise<TrustedRootFile | undefined> {
  // Windows' "Copy as path" adds quotes.
  const name = setting('sigstore.trustedRoot')
    .trim()
    .replace(/^"(.*)"$/, '$1');
  if (name === '') return undefined;
  // Reject a relative path, which would let each workspace supply its own root.
  if (!URI.test(name) && !ABSOLUTE_PATH.test(name)) {
    const error = new Error(t('The setting hashwright.sigstore.trustedRoot must be an absolute path.'));
    return { name, id: name, read: () => Promise.reject(error) };
  }
  const { disk, path } = fileSystems.storage(URI.test(name) ? vscode.Uri.parse(name) : vscode.Uri.file(name));
  const stamp = (await statIfPresent(disk, path))?.stamp ?? '';
  return { name, id: `${name} ${stamp}`, read: () => readWithSizeLimit(disk, path, MAX_KEY_FILE_SIZE) };
}
