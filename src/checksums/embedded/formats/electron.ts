// Reads the update information that electron-builder writes next to an installer.
import { t } from '@vscode/l10n';
import { groupBy, unique } from '../../../common/collections';
import { requireAlgorithm } from '../../../digests/catalogue';
import { noDigestMessage, noNameMessage } from '../../reading/raw-entry';
import type { Entry, WrittenDigest } from '../../reading/entry';
import { URL_ENCODED } from '../../reading/name-codecs';
import { collectEntries } from '../data/collect';
import { field, textField, type DataNode } from '../data/tree';
import { parseYaml } from '../data/yaml';
import { downloadNameOf, entryFor, hasTemplateMarks, isUrl, remoteSkip } from '../entries';
import type { EmbeddedContext, EmbeddedFormat } from '../format';
import { BASE64, LOWER_HEX, readWrittenDigest } from '../notations';
import type { SourceValue } from '../source';

export const UPDATE_INFO = /^(?:latest[^.]*|(?:beta|alpha)(?:-(?:mac|linux)[^.]*)?)\.ya?ml$/;
/**
 * Matches the name of a provider. With several providers, the file for each one except the first is in a separate
 * folder.
 */
const PROVIDER = /^(?:github|gitlab|s3|spaces|generic|keygen|bitbucket|custom)$/;

export const electronBuilder: EmbeddedFormat = {
  name: 'electron-builder',
  // Accept any YAML file, because a release channel may have any name.
  matchesName: (fileName) => /\.ya?ml$/.test(fileName),
  quickTest: /^\W*sha(?:512|2):/m,
  maxAutoSize: 256 << 10,
  async read(source, context) {
    if (!UPDATE_INFO.test(context.fileName) && !/^releaseDate:/m.test(source.text)) return undefined;
    const tree = await parseYaml(source);
    const records = tree ? recordsOf(tree.root) : [];
    if (!tree || !records.some((record) => field(record, 'sha512') ?? field(record, 'sha2'))) return undefined;

    const urls = records.flatMap((record) => urlOf(record)?.text ?? []);
    const { base, artifactsFor } = await folderOfArtifacts(context, urls);
    const addresses = groupBy(unique(urls.filter(isUrl)), downloadNameOf);
    const entries: Entry[] = [];
    const problems = [...tree.problems];
    for (const record of records) {
      const url = urlOf(record);
      const size = textField(record, 'size');
      const digests = digestsOf(record);
      const extent = source.span(record.from, record.to);
      const addProblem = (message: string): void =>
        void problems.push({ line: url?.span.line ?? extent.line, message });
      if (!url || digests.length === 0) {
        if (record !== tree.root || url || digests.length > 0) addProblem(url ? noDigestMessage() : noNameMessage());
        continue;
      }
      const hasSize = /^\d+$/.test(size?.text ?? '');
      if (size && !hasSize) addProblem(t('The size is not a number.'));
      const isOneOfMany = isUrl(url.text) && addresses.get(downloadNameOf(url.text))?.length !== 1;
      const [name, ...others] = isOneOfMany ? [] : artifactsFor(url.text);
      if (others.length > 0) addProblem(t('The name is ambiguous: it could be {0}.', [name, ...others].join(', ')));
      const named =
        name === undefined
          ? { name: url.text, skip: isUrl(url.text) ? remoteSkip() : undefined }
          : { name, note: name === url.text ? undefined : t('The file is listed as {0}.', url.text) };
      const common = { ...named, nameSpan: url.span, size: hasSize ? size : undefined };
      for (const digest of digests)
        entries.push(entryFor(digest, { ...common, extent: record === tree.root ? digest.span : extent }));
    }
    const read = new Set(entries.map(({ digestSpan: { line, start } }) => `${line}:${start}`));
    const others = (await collectEntries(source, tree.root, context)).entries.filter(
      ({ digestSpan: { line, start } }) => !read.has(`${line}:${start}`),
    );
    const isSigned = [tree.root, ...records].some(
      (record) => field(record, 'signature') ?? field(record, 'signatures'),
    );
    return {
      entries: [...entries, ...others],
      problems,
      notes:
        base === (context.base ?? context.folder)
          ? []
          : [t("The files were looked up in the parent of this provider's folder.")],
      embedding: {
        base,
        listsDownloads: true,
        fixAdvice: t('A changed installer also needs a new .blockmap.'),
        fixRefusal: isSigned ? t('This file is signed, and any edit would break the signature.') : undefined,
      },
    };
  },
};

/**
 * Returns the records in a document: the files, a web installer's packages, and the top level, which repeats the first
 * file for older clients.
 */
function recordsOf(root: DataNode): DataNode[] {
  const files = field(root, 'files');
  const packages = field(root, 'packages');
  const isUpdateInfo =
    field(root, 'path') ?? (files?.kind === 'list' && files.items.some((file) => field(file, 'url')));
  if (!isUpdateInfo) return [];
  return [
    ...(files?.kind === 'list' ? files.items : []),
    ...(packages?.kind === 'map' ? packages.pairs.map(([, record]) => record) : []),
    root,
  ];
}

function urlOf(record: DataNode): SourceValue | undefined {
  return textField(record, 'url') ?? textField(record, 'path') ?? textField(record, 'file');
}

function digestsOf(record: DataNode): WrittenDigest[] {
  return Object.entries({ sha512: 'sha512', sha2: 'sha256' }).flatMap(([key, id]) => {
    const value = textField(record, key);
    if (!value || value.text === '' || hasTemplateMarks(value.text)) return [];
    // electron-updater also accepts SHA-512 in hex.
    return readWrittenDigest(
      value,
      requireAlgorithm(id),
      key === 'sha2' || value.text.length === 128 ? LOWER_HEX : BASE64,
    );
  });
}

/** Returns the files that a record's URL may refer to. */
type ArtifactLookup = (url: string) => string[];

async function folderOfArtifacts(
  { disk, folder, base }: EmbeddedContext,
  urls: readonly string[],
): Promise<{ base: string; artifactsFor: ArtifactLookup }> {
  const lookIn = async (base: string): Promise<{ base: string; artifactsFor: ArtifactLookup }> => ({
    base,
    artifactsFor: artifactsAmong(await disk.list(base).catch(() => [])),
  });
  const holdsAny = (artifactsFor: ArtifactLookup): boolean => urls.some((url) => artifactsFor(url).length > 0);
  const own = await lookIn(base ?? folder);
  if (base !== undefined || holdsAny(own.artifactsFor) || !PROVIDER.test(disk.path.basename(folder))) return own;
  const parent = await lookIn(disk.path.dirname(folder));
  return holdsAny(parent.artifactsFor) ? parent : own;
}

/**
 * Returns a lookup from URLs to these file names. For GitHub, the spaces in a name become dashes, while the file on
 * disk keeps its spaces.
 */
function artifactsAmong(names: readonly string[]): ArtifactLookup {
  const present = new Set(names);
  const dashed = groupBy(names, (name) => name.replaceAll(' ', '-'));
  return (url) => {
    const own = isUrl(url) ? downloadNameOf(url) : url;
    const exact = [own, URL_ENCODED.read(own)].find((name) => name !== undefined && present.has(name));
    return exact === undefined ? (dashed.get(own) ?? []) : [exact];
  };
}
