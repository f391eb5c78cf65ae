import { t } from '@vscode/l10n';
import { compareUtf8 } from '../common/text';
import { readAtMost, relativeName } from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
import { namesLeftOut } from '../engine/filter';
import type { ListOptions } from '../engine/options';
import { byteProgress } from '../engine/progress';
import { describeError, type FailedFile } from '../engine/results';
import { blake3Of, buildSequence } from './sequence';

export interface FolderDigest {
  readonly digest: string;
  readonly files: number;
  readonly size: number;
  readonly leftOut: string[];
}

/** Returns the BLAKE3 hash of the Iroh collection of a folder's files. Rejects if any file cannot be read. */
export async function hashFolder(
  { engine, disk }: Backend,
  folder: string,
  {
    signal,
    onProgress,
    filter,
  }: Pick<ListOptions, 'signal' | 'filter'> & { onProgress?: ((fraction: number) => void) | undefined } = {},
): Promise<FolderDigest> {
  const refuse = ({ path, error }: FailedFile): never => {
    throw new Error(t('The folder could not be hashed, because of {0}: {1}', path, describeError(error)));
  };
  if ((await disk.stat(folder)).kind !== 'folder') throw new Error(t('{0} is not a folder.', folder));
  const listing = await engine.listFiles(folder, { signal, filter });
  listing.skipped.forEach(refuse);
  // The names in a collection must be valid Unicode.
  for (const { path } of listing.files)
    if (!relativeName(disk.path, folder, path).isWellFormed())
      refuse({ path, error: { code: 'invalidName', message: t('The name is not valid Unicode.') } });
  const results = await engine.hashFiles(
    listing.files.map(({ path }) => path),
    ['blake3'],
    { signal, ...byteProgress(listing.files, onProgress) },
  );
  // Normalise the names to NFC, because some file systems return decomposed names, whatever was written.
  const files = results
    .map((result) =>
      result.error
        ? refuse(result)
        : {
            name: relativeName(disk.path, folder, result.path).normalize('NFC'),
            hash: result.digests['blake3'] ?? '',
            size: result.size,
          },
    )
    .sort((a, b) => compareUtf8(a.name, b.name) || compareUtf8(a.hash, b.hash));

  const names = await blake3Of(engine, await readAtMost(namesBlob(files.map(({ name }) => name)), Infinity));
  const digest = await blake3Of(engine, buildSequence([names, ...files.map(({ hash }) => hash)], 'iroh'));
  return {
    digest,
    files: files.length,
    size: files.reduce((sum, { size }) => sum + size, 0),
    leftOut: namesLeftOut(disk.path, folder, listing.leftOut),
  };
}

function* namesBlob(names: readonly string[]): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  yield encoder.encode('CollectionV0.');
  yield varint(names.length);
  for (const name of names) {
    const bytes = encoder.encode(name);
    yield varint(bytes.length);
    yield bytes;
  }
}

function varint(value: number): Uint8Array {
  const bytes: number[] = [];
  for (; value >= 0x80; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  return Uint8Array.of(...bytes, value);
}
