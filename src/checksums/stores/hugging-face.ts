// Code shared by Hugging Face's cache and its downloads to a local folder.
import { t } from '@vscode/l10n';
import { isObject } from '../../common/collections';
import { firstFew } from '../../common/text';
import { type StoreContents, type StoredFile } from './store';

export type StoredHash = Pick<StoredFile, 'algorithm' | 'expected' | 'size'>;

/** Parses a file's id, which is its SHA-256 for a large file and its Git blob id for a small one. */
export function hashFromId(id: unknown): StoredHash | undefined {
  if (typeof id !== 'string' || !/^(?:[0-9a-f]{40}|[0-9a-f]{64})$/.test(id)) return undefined;
  return { algorithm: id.length === 40 ? 'git-blob' : 'sha256', expected: id };
}

/**
 * Maps the file names of one revision to their hashes, from `trees/REVISION.json`. Older clients do not write this
 * file.
 */
export async function readTree(contents: StoreContents, name: string): Promise<Map<string, StoredHash>> {
  const tree = await contents.readJson(name);
  const hashes = new Map<string, StoredHash>();
  if (!tree) return hashes;
  if (tree['format_version'] !== 1 || !isObject(tree['files'])) {
    contents.notes.push(t('Ignored {0}: {1}', name, t('Hashwright does not know this version of the format.')));
    return hashes;
  }
  for (const [file, record] of Object.entries(tree['files'])) {
    const fields = isObject(record) ? record : {};
    // Prefer the LFS hash, because a large file's blob id is the id of its pointer.
    const hash = hashFromId(fields['lfs_sha256'] ?? fields['blob_id']);
    const size = fields['lfs_size'] ?? fields['size'];
    if (hash) hashes.set(file, { ...hash, size: typeof size === 'number' ? size : undefined });
    else contents.addProblem(`${name}: ${file}`, t('This entry has no hash.'));
  }
  return hashes;
}

/**
 * Adds a note about missing files. This is not an error, because people often download only some of a repository's
 * files, and nothing records which.
 */
export function noteNotDownloaded(contents: StoreContents, names: readonly string[]): void {
  if (names.length > 0)
    contents.notes.push(t('These files of the repository have not been downloaded: {0}.', firstFew(names)));
}
