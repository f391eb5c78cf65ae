// Reads the contents of a BagIt bag.
import { t } from '@vscode/l10n';
import { readAtMost, relativeName, statIfPresent, toFileError, type Disk } from '../../engine/disk/disk';
import type { ReadError, FileState } from '../../engine/results';
import { encodingNamed, loadIconv } from '../reading/code-pages';
import { EntryTable } from '../reading/entry-table';
import { isBagItManifest } from '../reading/file-name';
import type { ChecksumList, ManifestPart } from '../reading/list';
import { BAGIT } from '../reading/name-codecs';
import type { EmbeddedContext } from './format';
import { decodeText, type Decoded } from './text';

export const BAG_DECLARATION = 'bagit.txt';
export const BAG_INFO = 'bag-info.txt';
export const BAG_FETCH = 'fetch.txt';
/** Matches the value of the `Payload-Oxum` field. */
export const OXUM = /(?<=^Payload-Oxum[ \t]{0,16}:[ \t]{0,16})\S+/gim;
const MAX_TAG_FILE_SIZE = 64 << 20;

export interface Manifest extends ManifestPart, Pick<ChecksumList, 'entries' | 'problems'> {
  readonly isTagManifest: boolean;
}

export interface Payload {
  /** The size of each file, by its name in the bag. */
  readonly payload: ReadonlyMap<string, number>;
  readonly oxum: string;
  readonly unreadable: readonly { name: string; error: ReadError }[];
}

export interface Bag extends Payload {
  readonly manifests: readonly Manifest[];
  /** The text of bag-info.txt. */
  readonly info: string;
  /** The names in fetch.txt. */
  readonly fetched: ReadonlySet<string>;
  /** The names of the optional files bag-info.txt and fetch.txt, if they exist in the bag. */
  readonly metadataFiles: readonly string[];
  readonly dependencies: readonly FileState[];
}

/** Returns the path of bagit.txt if `path` is a bag's folder. Otherwise returns `path`. */
export async function resolveBagDeclaration(disk: Disk, path: string): Promise<string> {
  const declaration = disk.path.join(path, BAG_DECLARATION);
  return (await statIfPresent(disk, declaration))?.kind === 'file' ? declaration : path;
}

/** Returns the names that are BagIt manifests, with the payload manifests first. */
export function filterManifestNames(names: readonly string[]): string[] {
  return names.filter((name) => /^(?:tag)?manifest-.+\.txt$/.test(name)).sort();
}

export function versionOf(declaration: string): number | undefined {
  const version = /^BagIt-Version: *(\d+\.\d+) *$/m.exec(declaration)?.[1];
  return version === undefined ? undefined : Number(version);
}

export function namesToFetch(text: string): string[] {
  return Array.from(text.matchAll(/^\S+[ \t]+\S+[ \t]+(.+)$/gm), ([, name = '']) => BAGIT.read(name) ?? name);
}

/**
 * Decodes a tag file, and falls back to Latin-1. The important parts of a tag file are ASCII, and Latin-1 preserves
 * every other byte.
 */
export async function decodeTagFile(bytes: Uint8Array): Promise<Decoded> {
  return (
    decodeText(bytes) ?? { text: (await loadIconv()).decode(bytes, 'latin1'), encoding: await encodingNamed('latin1') }
  );
}

export async function openBag({
  disk,
  folder,
  base = folder,
  signal,
  observe,
  loadList,
}: EmbeddedContext): Promise<Bag> {
  const dependencies: FileState[] = [];
  const observed = async (path: string): Promise<string> => {
    if (observe) dependencies.push(await observe(path));
    return path;
  };
  const watched: Disk = { ...disk, list: async (folder) => disk.list(await observed(folder)) };
  const names = await watched.list(folder);
  const { unreadable: inPayload, ...payload } = await measurePayload(watched, base, signal);
  const unreadable = [...inPayload];
  const reading = async <T>(name: string, read: (path: string) => Promise<T>): Promise<T | undefined> =>
    read(await observed(disk.path.join(folder, name))).catch(
      (error: unknown) => void unreadable.push({ name, error: toFileError(error) }),
    );
  const textOf = async (name: string): Promise<string> => {
    const bytes =
      names.includes(name) && (await reading(name, (path) => readAtMost(disk.read(path), MAX_TAG_FILE_SIZE)));
    return bytes ? (await decodeTagFile(bytes)).text : '';
  };

  const manifests: Manifest[] = [];
  for (const name of filterManifestNames(names)) {
    const { list, pieces = [] } = (await reading(name, loadList)) ?? {};
    const isBlank = list?.lines.length !== 0 && !list?.lines.some((line) => line.trim() !== '');
    const { entries = new EntryTable(), problems = [] } = isBlank ? {} : (list ?? {});
    const own = isBagItManifest(name)
      ? { entries, problems }
      : {
          entries: new EntryTable(),
          problems: [
            { message: t('The name of this manifest does not include an algorithm that Hashwright supports.') },
          ],
        };
    const path = disk.path.join(folder, name);
    manifests.push({ name, path, isTagManifest: name.startsWith('tag'), pieces, list, ...own });
  }
  const fetched = namesToFetch(await textOf(BAG_FETCH));
  const info = await textOf(BAG_INFO);
  const metadataFiles = [BAG_INFO, BAG_FETCH].filter((name) => names.includes(name));
  return {
    ...payload,
    manifests,
    info,
    fetched: new Set(fetched),
    metadataFiles: metadataFiles,
    unreadable,
    dependencies,
  };
}

export async function measurePayload(disk: Disk, folder: string, signal: AbortSignal | undefined): Promise<Payload> {
  // Import on demand, because every check loads this module but few need to walk a folder.
  const { listFiles } = await import('../../engine/disk/disk-walk');
  const { files, skipped } = await listFiles(disk, disk.path.join(folder, 'data'), { signal });
  const nameOf = (path: string): string => relativeName(disk.path, folder, path);
  return {
    payload: new Map(files.map(({ path, size }) => [nameOf(path), size])),
    oxum: oxumOf(files.map(({ size }) => size)),
    unreadable: skipped.map(({ path, error }) => ({ name: nameOf(path), error })),
  };
}

/** Compares two Payload-Oxum values as numbers, so that `012.1` equals `12.1`. */
export function isSameOxum(stated: string, actual: string): boolean {
  return stated.replace(/(?<=^|\.)0+(?=\d)/g, '') === actual;
}

export function oxumOf(sizes: readonly number[]): string {
  return `${sizes.reduce((sum, size) => sum + size, 0)}.${sizes.length}`;
}

/** Checks whether the path is a folder that is not a bag. A bag's folder is verified as a bag. */
export async function isFolderButNotBag(disk: Disk, path: string): Promise<boolean> {
  return (await statIfPresent(disk, path))?.kind === 'folder' && (await resolveBagDeclaration(disk, path)) === path;
}
