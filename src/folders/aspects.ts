// Finds how two archives differ, apart from the names and contents of their files.
import { t } from '@vscode/l10n';
import type { Archive } from '../archives';
import { firstFew } from '../common/text';
import type { Backend } from '../engine/engine';
import { hashOneFile } from '../engine/hashing';
import type { CancelOptions } from '../engine/options';
import type { ArchiveMember } from '../engine/unpacking';
import type { Aspect } from './comparison';
import { COMPARISON_ALGORITHM } from './pairs';

/**
 * For each aspect, the names of the members that differ in it. The array is empty if the aspect is about the whole
 * archive.
 */
export type DifferingAspects = Map<Aspect, readonly string[]>;

/** An archive, and the top folder that is removed from its names before they are compared. */
export interface ArchiveWithTopFolder {
  readonly archive: Archive;
  readonly top: string;
}

/**
 * Returns the aspects in which two archives differ. A side is `undefined` if it is a plain file. If `hasSameFiles` is
 * true, the result is never empty.
 */
export async function findDifferingAspects(
  backend: Backend,
  left: ArchiveWithTopFolder | undefined,
  right: ArchiveWithTopFolder | undefined,
  hasSameFiles: boolean,
  options: CancelOptions,
): Promise<DifferingAspects> {
  if (!left || !right) return new Map([['compression', []]]);
  const first = left.archive;
  const second = right.archive;
  const aspects = aspectsOfMembers(left, right);
  if (first.format !== second.format) aspects.set('format', []);
  else if (first.compression !== second.compression) aspects.set('compression', []);
  else if (first.compressedAt !== second.compressedAt && !aspects.has('times')) aspects.set('times', []);

  // Two compressors for the same format can turn one stream into different bytes. Only the hash of the uncompressed
  // stream shows that.
  const mayDifferInStream = hasSameFiles && first.compression !== undefined && first.compression === second.compression;
  if (mayDifferInStream && [...aspects.values()].every(({ length }) => length === 0) && !aspects.has('order')) {
    const isSameStream = first.format === 'single' || (await hasSameContent(backend, first.path, second.path, options));
    const isOnlyTime =
      aspects.has('times') && (await isSameAfterGzipTimestamp(backend, first.path, second.path, options));
    if (!isOnlyTime) aspects.set(isSameStream ? 'compression' : 'headers', []);
  }
  if (hasSameFiles && aspects.size === 0) aspects.set('headers', []);
  return aspects;
}

export function describeAspect(aspect: Aspect): string {
  return {
    format: t('the archive format'),
    times: t('timestamps'),
    modes: t('file permissions'),
    owners: t('owners'),
    attributes: t('extended attributes'),
    links: t('symbolic links'),
    order: t('the order of the files'),
    folders: t('folder entries'),
    compression: t('compression'),
    headers: t('other header fields, such as comments'),
  }[aspect];
}

/**
 * Returns a note for each aspect. If the files are the same, the summary already names the aspects, so only those with
 * members to list get a note.
 */
export function notesOnAspects(aspects: DifferingAspects, hasSameFiles: boolean): string[] {
  return [...aspects].flatMap(([aspect, names]) => {
    if (names.length > 0) return t('Differences in {0}: {1}.', describeAspect(aspect), firstFew(names, 3));
    return hasSameFiles ? [] : t('Differences in {0}.', describeAspect(aspect));
  });
}

function aspectsOfMembers(left: ArchiveWithTopFolder, right: ArchiveWithTopFolder): DifferingAspects {
  const first = membersOf(left);
  const second = membersOf(right);
  const shared = [...first].flatMap(([name, own]) => {
    const other = second.get(name);
    return other ? [{ name: name || './', own, other }] : [];
  });
  const aspects: DifferingAspects = new Map();
  const add = (aspect: Aspect, names: readonly string[]): void => {
    if (names.length > 0) aspects.set(aspect, names);
  };
  const compare = (aspect: Aspect, differs: (own: ArchiveMember, other: ArchiveMember) => boolean): void => {
    const names = shared.filter(({ own, other }) => differs(own, other)).map(({ name }) => name);
    add(aspect, names);
  };
  compare('links', (own, other) => own.target !== other.target);
  compare('attributes', (own, other) => own.attributes !== other.attributes);
  const isSameFormat = left.archive.format === right.archive.format;
  if (isSameFormat) compare('times', (own, other) => own.modified !== other.modified);
  compare(
    'modes',
    (own, other) =>
      own.kind === other.kind &&
      own.mode !== other.mode &&
      (isSameFormat || (own.mode !== undefined && other.mode !== undefined)),
  );
  if (isSameFormat) compare('owners', (own, other) => own.owner !== other.owner);
  const order = [...second.keys()].filter((name) => first.has(name)).map((name) => name || './');
  if (shared.some(({ name }, index) => order[index] !== name)) aspects.set('order', []);
  const foldersOnlyIn = (own: typeof first, other: typeof first): string[] =>
    [...own].flatMap(([name, { kind }]) => (kind === 'folder' && !other.has(name) ? `${name || '.'}/` : []));
  add('folders', [...foldersOnlyIn(first, second), ...foldersOnlyIn(second, first)]);
  const hasSameHash = (own: ArchiveMember, other: ArchiveMember): boolean =>
    own.digests[COMPARISON_ALGORITHM] === other.digests[COMPARISON_ALGORITHM];
  if (isSameFormat) compare('compression', (own, other) => own.packing !== other.packing && hasSameHash(own, other));
  return aspects;
}

/** Returns the members by name, in the archive's order. */
function membersOf({ archive, top }: ArchiveWithTopFolder): Map<string, ArchiveMember> {
  if (archive.format === 'single') return new Map();
  const nameOf = (name: string): string => (`${name}/`.startsWith(top) ? name.slice(top.length) : name);
  return new Map(archive.members.map((member) => [nameOf(member.name), member]));
}

async function hasSameContent(
  { engine }: Backend,
  first: string,
  second: string,
  { signal }: CancelOptions,
): Promise<boolean> {
  const results = await engine.hashContents([first, second], [COMPARISON_ALGORITHM], { signal });
  const [own, other] = results.map((result) => (result.error ? undefined : result.digests[COMPARISON_ALGORITHM]));
  return own !== undefined && own === other;
}

/** Checks whether two gzip files are identical after the timestamp in their headers. */
async function isSameAfterGzipTimestamp(
  { engine }: Backend,
  first: string,
  second: string,
  { signal }: CancelOptions,
): Promise<boolean> {
  const hash = async (path: string): Promise<string | undefined> =>
    (await hashOneFile(engine, path, [COMPARISON_ALGORITHM], { signal, range: { start: 8 } })).digests[
      COMPARISON_ALGORITHM
    ];
  return (await hash(first)) === (await hash(second));
}
