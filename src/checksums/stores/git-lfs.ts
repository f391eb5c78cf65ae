// Git LFS stores each version of a large file as `lfs/objects/AB/CD/ABCD…`, named by its SHA-256.
import { t } from '@vscode/l10n';
import { groupBy, unique } from '../../common/collections';
import { toHex } from '../../digests/bytes';
import { statIfPresent } from '../../engine/disk/disk';
import { modifiedAt } from '../../engine/disk/stamp';
import { readGitIndex, type TrackedFile } from './git-index';
import type { Store, StoreContents } from './store';

const OBJECT = /^[0-9a-f]{2}\/[0-9a-f]{2}\/([0-9a-f]{64})$/;
/**
 * A truncated object is identified by trying the sizes of other tracked files. This limits the total number of
 * attempts.
 */
const MAX_ATTEMPTS = 10_000;

interface LfsObject {
  readonly name: string;
  readonly expected: string;
  readonly size: number;
}

/** A working tree, with its LFS objects and the files that were checked out from them. */
export const gitLfsRepository: Store = {
  name: 'Git LFS',
  subfolders: ['.git'],
  mayBeAt: (names) => names.has('.git'),
  isSlow: true,
  async read(contents) {
    const objects = await objectsIn(contents, '.git/lfs/objects');
    if (objects.length === 0) return;
    const tracked = readGitIndex((await contents.readBytes('.git/index')) ?? new Uint8Array());
    const checkouts = await checkoutsOf(objects, tracked);
    for (const object of objects) {
      const { name, expected } = object;
      const { files = [], size } = checkouts.get(object) ?? {};
      const knownAs = files[0] && t('{0} (LFS object)', files[0].name);
      contents.add({ name, algorithm: 'sha256', expected, knownAs });
      for (const file of files) await addCheckout(contents, file, expected, size);
    }
  },
};

/** The LFS objects of a bare repository or a server, which have no other names. */
export const gitLfsObjects: Store = {
  name: 'Git LFS',
  subfolders: ['objects'],
  mayBeAt: (names, folderName) => folderName === 'lfs' && names.has('objects'),
  isSlow: true,
  async read(contents) {
    if (/[\\/]\.git[\\/]lfs$/.test(contents.root)) return;
    for (const { name, expected } of await objectsIn(contents, 'objects'))
      contents.add({ name, algorithm: 'sha256', expected });
  },
};

async function objectsIn(contents: StoreContents, folder: string): Promise<LfsObject[]> {
  return (await contents.walk(folder)).flatMap(({ name, size }) => {
    const expected = OBJECT.exec(name)?.[1];
    return expected === undefined ? [] : { name: `${folder}/${name}`, expected, size };
  });
}

/**
 * Maps each object to the files that were checked out from it. The index has the blob id of each file's pointer, and a
 * pointer's text can be computed from its object's hash and size.
 */
async function checkoutsOf(
  objects: readonly LfsObject[],
  tracked: readonly TrackedFile[],
): Promise<Map<LfsObject, { files: TrackedFile[]; size: number }>> {
  const unclaimed = groupBy(tracked, ({ blobId }) => blobId);
  const checkouts = new Map<LfsObject, { files: TrackedFile[]; size: number }>();
  const claim = async (object: LfsObject, size: number): Promise<void> => {
    const id = await pointerId(object.expected, size);
    const files = unclaimed.get(id);
    if (files) checkouts.set(object, { files, size });
    unclaimed.delete(id);
  };
  for (const object of objects) await claim(object, object.size);

  const unnamed = objects.filter((object) => !checkouts.has(object));
  const sizes = unique([...unclaimed.values()].flat().map(({ size }) => size)).sort((a, b) => b - a);
  const likeliest = sizes.slice(0, MAX_ATTEMPTS / Math.max(unnamed.length, 1));
  for (const object of unnamed) for (const size of likeliest) await claim(object, size);
  return checkouts;
}

async function pointerId(hash: string, size: number): Promise<string> {
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${hash}\nsize ${size}\n`;
  const blob = new TextEncoder().encode(`blob ${pointer.length}\0${pointer}`);
  return toHex(new Uint8Array(await crypto.subtle.digest('SHA-1', blob)));
}

/**
 * Adds a checked-out file. A file that was deleted, or checked out as a pointer, is skipped and left to `git status`.
 */
async function addCheckout(contents: StoreContents, file: TrackedFile, expected: string, size = 0): Promise<void> {
  const { name, modifiedSeconds } = file;
  const info = name.split('/').includes('..')
    ? undefined
    : await statIfPresent(contents.context.disk, contents.pathOf(name));
  const isPointer = file.size !== size % 2 ** 32 && file.size === info?.size;
  if (info?.kind !== 'file' || isPointer) return;
  const isModified = Math.floor(modifiedAt(info.stamp) / 1000) !== modifiedSeconds;
  const ifDiffers = isModified
    ? t('The file does not match the version in Git, but it may have been edited since.')
    : undefined;
  contents.add({ name, algorithm: 'sha256', expected, ifDiffers });
}
