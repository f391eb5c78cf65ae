// What Hugging Face's cache and its downloads to a local folder have in common.
import { t } from '@vscode/l10n';
import { firstFew } from '../../common/text';
import { isObject, type StoreContents, type StoredFile } from './store';

export type Hash = Pick<StoredFile, 'algorithm' | 'expected' | 'size'>;

/** A large file goes by its SHA-256, and a small one by Git's blob id. */
export function hashNamed(id: unknown): Hash | undefined {
  if (typeof id !== 'string' || !/^(?:[0-9a-f]{40}|[0-9a-f]{64})$/.test(id)) return undefined;
  return { algorithm: id.length === 40 ? 'git-blob' : 'sha256', expected: id };
}

/** The files of one revision by their names, from `trees/REVISION.json`. Older clients write no such file. */
export async function readTree(contents: StoreContents, name: string): Promise<Map<string, Hash>> {
  const tree = await contents.readJson(name);
  const hashes = new Map<string, Hash>();
  if (!tree) return hashes;
  if (tree['format_version'] !== 1 || !isObject(tree['files'])) {
    contents.notes.push(
      t('Ignored {0}: {1}', name, t('It is in a version of the format that Hashwright does not know.')),
    );
    return hashes;
  }
  for (const [file, record] of Object.entries(tree['files'])) {
    const fields = isObject(record) ? record : {};
    // The blob id of a large file is that of its pointer.
    const hash = hashNamed(fields['lfs_sha256'] ?? fields['blob_id']);
    const size = fields['lfs_size'] ?? fields['size'];
    if (hash) hashes.set(file, { ...hash, size: typeof size === 'number' ? size : undefined });
    else contents.complain(`${name}: ${file}`, t('This record has no digest.'));
  }
  return hashes;
}

/** People often download only some of a repository's files, and nothing records which. */
export function noteNotDownloaded(contents: StoreContents, names: readonly string[]): void {
  if (names.length > 0) contents.notes.push(t('Files of the repository that are not here: {0}.', firstFew(names)));
}
