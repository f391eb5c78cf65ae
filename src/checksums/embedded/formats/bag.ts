// Reads a whole BagIt bag, starting from its `bagit.txt`. The entries come from all of its manifests.
import { t } from '@vscode/l10n';
import { groupBy } from '../../../common/collections';
import { Pacer } from '../../../common/pace';
import { formatCount } from '../../../common/text';
import { describeError } from '../../../engine/results';
import { algorithmHintOfFileName } from '../../reading/file-name';
import type { Entry } from '../../reading/entry';
import type { Problem } from '../../reading/list';
import { BAG_DECLARATION, isSameOxum, openBag, OXUM, versionOf, type Bag, type Manifest } from '../bag-files';
import type { EmbeddedFormat } from '../format';

/** The maximum number of files that are named for one kind of problem in one manifest. */
const MAX_NAMED_FILES = 100;

export const bag: EmbeddedFormat = {
  name: 'BagIt',
  matchesName: (fileName) => fileName === BAG_DECLARATION,
  isChecksumFile: true,
  maxAutoSize: 1 << 16,
  async read({ text }, context) {
    const version = versionOf(text);
    const isDeclared = version !== undefined && /^Tag-File-Character-Encoding: *\S/m.test(text);
    const bag = await openBag(context);
    const isStrict = (version ?? 0) >= 1;
    const entries: Entry[] = [];
    const messages: string[] = [];
    if (!isDeclared) messages.push(t('bagit.txt must state BagIt-Version and Tag-File-Character-Encoding.'));
    if (context.hasBom)
      messages.push(
        t(
          'bagit.txt begins with a hidden character (a byte order mark), which is not allowed. Save it as UTF-8 without BOM.',
        ),
      );
    if (!bag.manifests.some(({ isTagManifest: isOfTags }) => !isOfTags))
      messages.push(t('The bag has no payload manifest.'));
    for (const { name, error } of bag.unreadable) messages.push(`${name}: ${describeError(error)}`);

    const covered = new Map<Manifest, Set<string>>();
    const pacer = new Pacer(context.signal);
    const payloadNameOf = payloadNameResolver(bag);
    const extent = { line: 0, start: 0, end: text.search(/[\r\n]|$/) };
    for (const manifest of bag.manifests) {
      const names = new Set<string>();
      const stated = algorithmHintOfFileName(manifest.name)?.algorithms;
      const at = (line: number | undefined): string =>
        line === undefined ? manifest.name : `${manifest.name}:${line + 1}`;
      for (const { line, message } of manifest.problems) messages.push(`${at(line)}: ${message}`);
      await pacer.each(manifest.entries, (entry) => {
        const name = payloadNameOf(entry);
        const { line } = entry.digestSpan;
        const fault =
          problemWithName(name, manifest) ??
          (stated?.includes(entry.algorithm)
            ? undefined
            : t('This is a {0} hash, which is the wrong algorithm for this manifest.', entry.algorithm.label)) ??
          (isStrict && names.has(name) ? t('{0} is listed twice.', name) : undefined);
        if (fault !== undefined) return void messages.push(`${at(line)}: ${fault}`);
        names.add(name);
        const note =
          bag.fetched.has(name) && !bag.payload.has(name)
            ? t('The file is listed in fetch.txt. Download it yourself, because Hashwright does not.')
            : undefined;
        const pin = { choices: [], repeats: [], extent, origin: { name: manifest.name, line, entry } };
        const place = { digestSpan: extent, nameSpan: undefined, firstLine: 0, lastLine: 0 };
        entries.push({ ...entry, ...place, name, extras: { pin, note, isEmbedded: true, isUnique: true } });
      });
      covered.set(manifest, names);
    }
    const notYetFetched = [...bag.fetched].filter((name) => !bag.payload.has(name));
    const manifests = bag.manifests.filter(({ isTagManifest: isOfTags }) => !isOfTags).map(({ name }) => name);
    messages.push(...unlistedFileMessages(covered, notYetFetched, [], isStrict));
    const outOfDate = [
      ...unlistedFileMessages(covered, [...bag.payload.keys()], manifests, isStrict),
      ...oxumProblems(bag),
    ];
    return {
      entries: [...groupBy(entries, ({ name }) => name).values()].flat(),
      problems: [
        ...messages.map((message): Problem => ({ line: 0, message })),
        ...outOfDate.map((message): Problem => ({ line: 0, message, isFixedByUpdate: true })),
      ],
      embedding: {
        base: context.base ?? context.folder,
        hasEmptyPayload:
          bag.payload.size === 0 && bag.manifests.every((own) => own.isTagManifest || own.entries.length === 0),
        requiresAllFiles: true,
        dependencies: bag.dependencies,
        parts: bag.manifests.map(({ name, path, pieces, list }) => ({ name, path, pieces, list })),
        metadataFiles: bag.metadataFiles,
        fixRefusal: t('To update a bag, update its bagit.txt. That updates all of its manifests.'),
      },
    };
  },
};

/**
 * Returns a function that maps an entry to its name in the payload. The name may have another reading of `%25`, or
 * another Unicode form, as on a file system that normalizes names.
 */
function payloadNameResolver({ payload }: Bag): (entry: Entry) => string {
  const byForm = groupBy(payload.keys(), (name) => name.normalize());
  return ({ name, extras }) => {
    const readings = [name, ...(extras?.otherNames ?? [])].map((reading) => reading.replace(/^(?:\.\/)+/, ''));
    const [only, other] = readings.flatMap((reading) => byForm.get(reading.normalize()) ?? []);
    return (
      readings.find((reading) => payload.has(reading)) ??
      (other === undefined ? only : undefined) ??
      readings[0] ??
      name
    );
  };
}

function problemWithName(name: string, { isTagManifest: isOfTags }: Manifest): string | undefined {
  if (/^(?:[\\/~]|[a-z]:)|(?:^|[\\/])\.\.(?:[\\/]|$)/i.test(name)) return t('{0} is outside the bag.', name);
  if (name.startsWith('data/') !== isOfTags) return undefined;
  return isOfTags
    ? t('{0} is a payload file, so a tag manifest must not list it.', name)
    : t('{0} is not under data/.', name);
}

/**
 * Returns a message for each file that a manifest should list but does not. Since BagIt 1.0, each manifest must be
 * complete. In earlier versions, the manifests may cover the payload together.
 */
function unlistedFileMessages(
  covered: ReadonlyMap<Manifest, ReadonlySet<string>>,
  payload: readonly string[],
  manifests: readonly string[],
  isStrict: boolean,
): string[] {
  const ofPayload = [...covered].filter(([{ isTagManifest: isOfTags }]) => !isOfTags);
  const gaps = (wanted: readonly string[], has: (name: string) => boolean, where: string): string[] => {
    const absent = wanted.filter((name) => !has(name));
    const more =
      absent.length > MAX_NAMED_FILES + 1
        ? [t('{0} more files', formatCount(absent.length - MAX_NAMED_FILES))]
        : absent.slice(MAX_NAMED_FILES);
    return [...absent.slice(0, MAX_NAMED_FILES), ...more].map((name) => t('{0} does not list {1}.', where, name));
  };
  if (ofPayload.length === 0) return [];
  if (!isStrict) {
    const where = ofPayload.map(([{ name }]) => name).join(' + ');
    return gaps(payload, (name) => ofPayload.some(([, names]) => names.has(name)), where);
  }
  return [...covered].flatMap(([{ name, isTagManifest: isOfTags }, names]) =>
    gaps(isOfTags ? manifests : payload, (file) => names.has(file), name),
  );
}

function oxumProblems({ info, oxum }: Bag): string[] {
  return Array.from(info.matchAll(OXUM), ([stated]) => stated)
    .filter((stated) => !isSameOxum(stated, oxum))
    .map((stated) =>
      t('The Payload-Oxum (total bytes and file count) in bag-info.txt is {0}, but the payload has {1}.', stated, oxum),
    );
}
