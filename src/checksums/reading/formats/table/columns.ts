import { containsDigest } from '../../free-form/digests';
import { hasExtension, lastPart } from '../../heuristics';
import { labelsIn, parseAlgorithmHint, type AlgorithmHint } from '../../algorithm-hint';

/** Match the titles of a file name column, most certain first. */
const NAME_TITLES = [
  /^(?:relative|file|full)? ?path$|^full ?name$/,
  /^file ?(?:name)?s?$/,
  /^(?:(?:asset|artifact|download|package|archive)s? ?(?:name)?|name|key|.* file ?(?:name)?)$/,
];
const URL_TITLE = /\b(?:url|uri|link|ftp|http|aspera|galaxy)\b/;
const FOLDER_TITLE =
  /^(?:(?:parent |relative |file )?(?:path|folder|dir|directory|location|subfolder) ?(?:name|path)?)$/;
const DIGEST_WORD = /\b(?:hash|checksum|digest|sum|filehash|etag)\b/;
const SIZE_TITLE = /^(?:file ?)?(?:size|length|bytes|size (?:in )?bytes)$/;
const NO_DIGEST_TITLE = /\b(?:commit|revision|fingerprint|id|uuid|guid)\b/;

/** One digest column, and the columns that say which files its digests belong to. */
export interface DigestColumn {
  readonly digest: number;
  readonly algorithmHint: AlgorithmHint | undefined;
  /** The name column. `undefined` if the header does not identify one. */
  readonly name: number | undefined;
  readonly folder: number | undefined;
  /** Whether the names are URLs, of which a download keeps only the last segment. */
  readonly isUrl: boolean;
  /** Whether the title leaves it unclear if the column contains file names or descriptions. */
  readonly isVague: boolean;
  /**
   * Whether the title has a qualifier besides the algorithm that refers to no other column, as in `uncompressed_md5`.
   */
  readonly isSecondary: boolean;
}

export interface Columns {
  readonly digestColumns: readonly DigestColumn[];
  readonly algorithm: number | undefined;
  readonly size: number | undefined;
  /** The columns whose long hex values are known not to be digests. */
  readonly identifiers: readonly number[];
}

interface Column {
  readonly index: number;
  /** The title in lowercase, with spaces between its words. */
  readonly title: string;
  readonly algorithmHint: AlgorithmHint | undefined;
  readonly values: readonly string[];
}

/**
 * Identifies the columns from their titles and the first rows. Returns `undefined` if this is not the header of a table
 * of digests.
 */
export function readColumns(titles: readonly string[], sample: () => string[][]): Columns | undefined {
  const titled = titles.map((title, index) => ({ index, ...readTitle(title) }));
  const isTitledDigest = ({ title, algorithmHint }: Omit<Column, 'values'>): boolean =>
    (algorithmHint !== undefined || DIGEST_WORD.test(title)) &&
    !/\b(?:type|algorithm|algo|method|file$|url$)/.test(title);
  if (!titled.some(isTitledDigest)) return undefined;
  const rows = sample();
  const all = titled.map((column) => ({
    ...column,
    values: rows.map((row) => row[column.index] ?? '').filter(Boolean),
  }));
  const holdsDigests = ({ values }: Column): boolean => values.some(containsDigest);
  const identifiers = all.filter((column) => NO_DIGEST_TITLE.test(column.title) && !column.algorithmHint);
  const digests = all.filter(
    (column) =>
      !identifiers.includes(column) &&
      (isTitledDigest(column) ? !holdsNames(column) : holdsDigests(column) && titleRank(column) === 0),
  );
  const others = all.filter((column) => !digests.includes(column));
  const names = others
    .filter((column) => holdsNames(column) || titleRank(column) > 0)
    .sort((a, b) => rank(b) - rank(a));
  // Prose with commas can contain one such title, but is unlikely to have two, or rows that fit.
  const isTable = names.some((name) => titleRank(name) > 0) || (names.length > 0 && digests.some(holdsDigests));
  if (!isTable || digests.length === 0 || rows.length === 0) return undefined;

  const owners = nameColumnsFor(digests, names, others);
  const find = (title: RegExp): number | undefined => others.find((column) => title.test(column.title))?.index;
  return {
    digestColumns: digests.map(({ index, algorithmHint, title }, position) => {
      const name = owners[position];
      return {
        digest: index,
        algorithmHint,
        name: name?.index,
        folder: name && others.find((column) => isFolderOf(column, name))?.index,
        isUrl: name !== undefined && URL_TITLE.test(name.title),
        isSecondary: owners.filter((owner) => owner === name).length > 1 && stemOf(title).length > 0,
        isVague: name !== undefined && titleRank(name) < 2,
      };
    }),
    algorithm: find(/^(?:(?:hash|checksum|digest) ?)?(?:algorithm|algo)$|^(?:hash|checksum|digest) ?(?:type|method)$/),
    size: new Set(owners).size === 1 ? find(SIZE_TITLE) : undefined,
    identifiers: identifiers.map(({ index }) => index),
  };
}

function readTitle(text: string): Pick<Column, 'title' | 'algorithmHint'> {
  const spaced = text.replace(/[*`]/g, '').replace(/[_.]/g, ' ').trim();
  const [label] = labelsIn(spaced);
  const rest = label ? spaced.slice(0, label.start) + spaced.slice(label.end) : spaced;
  const algorithmHint = label?.algorithmHint ?? (/^[a-z]{5,}$/i.test(spaced) ? parseAlgorithmHint(spaced) : undefined);
  const title = rest
    .replace(/([a-z])([A-Z\d])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ');
  return { title: title.trim(), algorithmHint };
}

function stemOf(title: string): string[] {
  return title.split(' ').filter((word) => word !== '' && !DIGEST_WORD.test(word) && word !== 'value');
}

function holdsNames({ values }: Column): boolean {
  return values.filter((value) => hasExtension(value.replace(/[`*)]+$/, ''))).length > values.length / 3;
}

function titleRank({ title }: Column): number {
  const position = NAME_TITLES.findIndex((pattern) => pattern.test(title));
  return position < 0 ? 0 : NAME_TITLES.length - position;
}

function isOfFiles(column: Column): boolean {
  return (
    holdsNames(column) ||
    /^file ?name$/.test(column.title) ||
    (/\bfile$/.test(column.title) && column.values.every((value) => !value.includes(' ')))
  );
}

/**
 * Scores a column as a source of file names. The values count more than the title, because `Name` may be a description
 * and `Path` a folder.
 */
function rank(column: Column): number {
  return (isOfFiles(column) ? 10 : 0) + titleRank(column) - Number(URL_TITLE.test(column.title));
}

function isFolderOf(column: Column, name: Column): boolean {
  return (
    column !== name &&
    FOLDER_TITLE.test(column.title) &&
    !holdsNames(column) &&
    !name.values.some((value) => /[\\/]/.test(value)) &&
    !column.values.some((value, row) => lastPart(value) === name.values[row])
  );
}

/** Returns the name column for each digest column. `names` is sorted with the most likely first. */
function nameColumnsFor(
  digests: readonly Column[],
  names: readonly Column[],
  others: readonly Column[],
): (Column | undefined)[] {
  const labels = digests.map(({ algorithmHint, values }) => algorithmHint?.label.toLowerCase() ?? values[0]?.length);
  // A file cannot have two digests of one algorithm, so a repeated algorithm means several files, whatever their names
  // look like.
  const repeats = new Set(labels).size < labels.length;
  // `Index_MD5` goes with `Index`, and `md5_2` with `file_2`.
  const byTitle = digests.map(({ title }) => {
    const stem = stemOf(title);
    return stem.length === 0
      ? undefined
      : [...names, ...(repeats ? others : [])].find((name) =>
          stem.every((word) => name.title.split(' ').includes(word)),
        );
  });
  const sameFile = (a: Column, b: Column): boolean => lastPart(a.values[0] ?? '') === lastPart(b.values[0] ?? '');
  const free = names.filter((name) => !byTitle.includes(name));
  const files = names.filter(
    (name, position) => isOfFiles(name) && names.findIndex((other) => sameFile(other, name)) === position,
  );
  const inOrder = files.toSorted((a, b) => a.index - b.index);
  const firstDigest = digests[0]?.index ?? 0;
  const firstFile = inOrder[0]?.index ?? 0;
  const byPosition = digests.map(({ index }) =>
    firstFile < firstDigest
      ? inOrder.findLast((name) => name.index < index)
      : inOrder.find((name) => name.index > index),
  );
  const alternates = new Set(byPosition).size > 1 && !byPosition.includes(undefined);
  return digests.map((_, position) => {
    if (byTitle[position] !== undefined) return byTitle[position];
    if (alternates) return byPosition[position];
    return repeats && inOrder.length === digests.length ? inOrder[position] : (free[0] ?? names[0]);
  });
}
