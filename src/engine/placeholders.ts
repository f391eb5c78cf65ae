// Files that iCloud, OneDrive and the like keep in the cloud, and download when they are read.
import { t } from '@vscode/l10n';
import { DiskError, type Disk, type FileInfo } from './disk/disk';
import type { Backend, Engine } from './engine';
import type { CancelOptions } from './options';

export function placeholderError(): DiskError {
  return new DiskError(
    'placeholder',
    t('Not checked automatically, because it would have to be downloaded from the cloud.'),
  );
}

export async function placeholdersAmong(
  engine: Engine,
  files: readonly { readonly path: string; readonly info?: FileInfo }[],
  options?: CancelOptions,
): Promise<Set<string>> {
  const suspects = files.filter(({ info }) => info?.mayBePlaceholder).map(({ path }) => path);
  return new Set(suspects.length > 0 ? await engine.placeholders(suspects, options) : []);
}

/** Returns a disk that refuses to read cloud placeholders. */
export function withoutDownloads({ engine, disk }: Backend): Disk {
  return {
    ...disk,
    async *read(path, start) {
      if ((await placeholdersAmong(engine, [{ path, info: await disk.stat(path) }])).size > 0) throw placeholderError();
      yield* disk.read(path, start);
    },
  };
}
