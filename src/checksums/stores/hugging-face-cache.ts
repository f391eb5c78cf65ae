// Reads one repository in Hugging Face's cache. `blobs/HASH` holds a file, and `snapshots/REVISION/NAME` is a link to
// it. Where links cannot be created, as on most Windows machines, the snapshot contains the file itself.
import { t } from '@vscode/l10n';
import { firstFew } from '../../common/text';
import { statIfPresent } from '../../engine/disk/disk';
import { lastPart } from '../reading/heuristics';
import { hashFromId, noteNotDownloaded, readTree, type StoredHash } from './hugging-face';
import { unfinishedNote, type Store, type StoreContents } from './store';

const METADATA = ['refs/', 'trees/', '.no_exist/'];
/**
 * The files that all repositories in a cache share. `blobs` contains large files that the repositories' own blobs link
 * to.
 */
const CACHE_METADATA = ['.locks/', 'blobs/', 'CACHEDIR.TAG', 'version.txt', 'version_diffusers_cache.txt'];

export const huggingFaceCache: Store = {
  name: 'Hugging Face cache',
  subfolders: ['snapshots', 'blobs'],
  mayBeAt: (names, folderName) =>
    /^(?:model|dataset|space|kernel)s--/.test(folderName) ||
    (names.has('snapshots') && (names.has('trees') || (names.has('blobs') && names.has('refs')))),
  async read(contents) {
    const blobs = await contents.list('blobs');
    const revisions = (await contents.list('snapshots')).filter((name) => /^[0-9a-f]{40}$/.test(name));
    const current = (await contents.readText('refs/main'))?.trim();
    const namesOfBlobs = new Map<string, string>();
    // A file that several revisions share is reported under the first of them.
    for (const revision of revisions.sort((a, b) => Number(b === current) - Number(a === current))) {
      const tree = await readTree(contents, `trees/${revision}.json`);
      const files = await contents.walk(`snapshots/${revision}`);
      for (const { name, size, isLink } of files) {
        const own = `snapshots/${revision}/${name}`;
        if (isLink) await addLink(contents, own, tree.get(name));
        else await addCopy(contents, own, tree.get(name), { size, blobs });
      }
      for (const [name, { expected }] of tree) namesOfBlobs.set(expected, name);
      const present = new Set(files.map(({ name }) => name));
      if (revision === (current ?? revision))
        noteNotDownloaded(
          contents,
          [...tree.keys()].filter((name) => !present.has(name)),
        );
    }
    for (const blob of blobs) {
      const hash = hashFromId(blob);
      const name = namesOfBlobs.get(blob);
      const knownAs = name === undefined ? undefined : `blobs/${blob.slice(0, 12)} (${name})`;
      if (hash && !contents.has(`blobs/${blob}`)) contents.add({ ...hash, name: `blobs/${blob}`, knownAs });
    }
    const unfinished = blobs.filter((blob) => blob.endsWith('.incomplete'));
    const unfinishedNames = unfinished.map((blob) => namesOfBlobs.get(blob.replace(/\..*/, '')) ?? blob);
    if (unfinished.length > 0) contents.notes.push(unfinishedNote(firstFew(unfinishedNames)));
    contents.metadata.push(...METADATA, ...CACHE_METADATA.map((name) => `../${name}`));
  },
};

async function addLink(contents: StoreContents, name: string, listed: StoredHash | undefined): Promise<void> {
  const { disk } = contents.context;
  const path = contents.pathOf(name);
  const target = await disk.readLink(path).catch(() => '');
  const hash = listed ?? hashFromId(lastPart(target));
  if (!hash) {
    reportMissingHash(contents, name);
    return;
  }
  const blob = `blobs/${hash.expected}`;
  // A link to anything but the expected blob is hashed through its own path, so that a link to the wrong blob fails.
  if (disk.path.resolve(disk.path.dirname(path), target) !== contents.pathOf(blob)) contents.add({ ...hash, name });
  else {
    contents.add({ ...hash, name: blob, knownAs: name });
    contents.metadata.push(name);
  }
}

/**
 * Adds a snapshot file that is a copy instead of a link. If no tree lists it, it is compared with the only blob of the
 * same size.
 */
async function addCopy(
  contents: StoreContents,
  name: string,
  listed: StoredHash | undefined,
  { size, blobs }: { size: number; blobs: readonly string[] },
): Promise<void> {
  const alike: StoredHash[] = [];
  if (!listed)
    for (const blob of blobs) {
      const hash = hashFromId(blob);
      if (hash && (await statIfPresent(contents.context.disk, contents.pathOf(`blobs/${blob}`)))?.size === size)
        alike.push(hash);
    }
  const hash = listed ?? (alike.length === 1 ? alike[0] : undefined);
  if (hash) contents.add({ ...hash, name });
  else reportMissingHash(contents, name);
}

function reportMissingHash(contents: StoreContents, name: string): void {
  contents.addProblem(name, t('The cache has no hash for this file, so it was not checked.'));
  contents.metadata.push(name);
}
