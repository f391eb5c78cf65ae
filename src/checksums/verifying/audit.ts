import { t } from '@vscode/l10n';
import { filterInTurn, groupBy, unique } from '../../common/collections';
import { formatCount } from '../../common/text';
import { commonFolder, isNetworkPath, isWithin, relativeName, statIfPresent } from '../../engine/disk/disk';
import { SameFiles } from '../../engine/disk/same-file';
import type { Backend } from '../../engine/engine';
import { IGNORE_FILE } from '../../engine/filter';
import { isScratchFile } from '../../engine/journal';
import type { ListOptions } from '../../engine/options';
import type { FailedFile, FileResult, HashedFile, Listing } from '../../engine/results';
import { signaturesBeside } from '../../signatures/beside';
import { isGood, UNSIGNED } from '../../signatures/signature';
import type { Base, Whereabouts } from '../finding/base';
import { isBagItManifest } from '../reading/file-name';
import { lastPart } from '../reading/looks';
import { headlineOf, type Headline } from './headline';
import { summarize, type Report, type Row, type Verdict } from './report';

export interface AuditOptions extends Whereabouts, Pick<ListOptions, 'honourGitignore' | 'filter' | 'namesOnly'> {
  /** An update needs their digests even if nothing is missing. */
  readonly hashesUnlisted?: boolean;
}

export interface Unlisted {
  readonly name: string;
  readonly path: string;
  readonly result?: FileResult | undefined;
}

export interface Move {
  /** The entries of a missing file. */
  readonly rows: readonly Row[];
  readonly to: Unlisted;
}

export interface Audit {
  readonly report: Report;
  readonly moves: readonly Move[];
  readonly unlisted: readonly Unlisted[];
  /** What the walk could not look into. */
  readonly skipped: readonly FailedFile[];
  /** By the filter. A listed file among these has been verified all the same. */
  readonly leftOut: readonly string[];
  /** The rows in which the list names itself. */
  readonly ownRows: ReadonlySet<Row>;
  readonly verdict: Verdict;
}

/**
 * The files that a list answers for. `listed` are the paths that it names. Whoever can add a file beside a signed list can
 * add an ignore file or a scratch file too, so there those have to be listed like any other.
 */
export async function listAround(
  { engine, disk }: Backend,
  base: Base,
  listed: readonly string[],
  options: AuditOptions,
  isSigned = false,
): Promise<Listing> {
  const { path: own, signal, honourGitignore, filter, namesOnly } = options;
  const rules = disk.path;
  // A list in `dist/` that names `dist/a` answers for `dist/`, not for all of its parent.
  const isAboutOwnFolder = options.base === undefined && listed.every((path) => isWithin(rules, options.folder, path));
  // One that is kept apart from its files answers for the folder that holds them.
  const isApart =
    !isAboutOwnFolder && options.base === undefined && !listed.some((path) => isWithin(rules, base.folder, path));
  const held = isApart ? commonFolder(rules, unique(listed.map((path) => rules.dirname(path)))) : base.folder;
  const isHeldApart =
    !isWithin(rules, held, base.folder) &&
    !isNetworkPath(rules, held) &&
    (await statIfPresent(disk, held))?.kind === 'folder';
  const folder = isAboutOwnFolder ? options.folder : isHeldApart ? held : base.folder;
  const fileName = rules.basename(own ?? '');
  // A bag's manifest answers for the payload, and its tag manifest for everything else.
  const payload = rules.join(folder, 'data');
  const isBag = isBagItManifest(fileName) && (await statIfPresent(disk, rules.join(folder, 'bagit.txt')));
  const isInScope = ({ path }: { path: string }): boolean =>
    isBag && path.startsWith(payload + rules.sep)
      ? !fileName.startsWith('tag')
      : (isSigned || !isScratchFile(path)) &&
        (!isBag || (fileName.startsWith('tag') && !rules.basename(path).startsWith('tagmanifest-')));
  const { files, skipped, leftOut } = await engine.listFiles(folder, {
    signal,
    skipGit: !isBag,
    honourGitignore,
    filter,
    namesOnly,
  });
  const hidden = isSigned ? leftOut.filter((path) => path.endsWith(rules.sep + IGNORE_FILE)) : [];
  return {
    files: [...files, ...hidden.map((path) => ({ path, size: 0 }))].filter(isInScope),
    skipped: skipped.filter(isInScope),
    leftOut: leftOut.filter((path) => !/[\\/]\.git[\\/]?$/.test(path)),
  };
}

/**
 * Adds to a verification what it cannot see: files that have moved, and files that the list does not name. `known` is for a
 * caller that has listed the folder already.
 */
export async function auditFolder(
  backend: Backend,
  report: Report,
  options: AuditOptions,
  known?: Listing,
): Promise<Audit> {
  const [{ engine, disk }, { path: own, signal }] = [backend, options];
  const listed = report.rows.map(({ path }) => path);
  const isSigned = isGood(report.list.signature ?? UNSIGNED);
  const listing = known ?? (await listAround(backend, report.base, listed, options, isSigned));
  const sameFiles = new SameFiles(disk);
  // No manifest of a bag need list the others, nor what describes the bag.
  const { parts = [], descriptions = [] } = report.list.embedding ?? {};
  const tagFiles = [...parts.map(({ name }) => name), ...descriptions];
  const ownFiles: string[] = [];
  for (const file of own === undefined ? [] : [own, ...tagFiles.map((name) => disk.path.join(options.folder, name))])
    ownFiles.push(file, ...(await signaturesBeside(disk, file)).map(({ path }) => path));
  const isAccountedFor = sameFiles.among([...listed, ...ownFiles]);
  const isNew = async ({ path }: { path: string }): Promise<boolean> => !(await isAccountedFor(path));

  const paths = (await filterInTurn(listing.files, isNew)).map(({ path }) => path);
  const missing = report.rows.filter(({ status }) => status === 'missing' || status === 'ignored');
  const algorithms = algorithmsInUse(report, options.hashesUnlisted ? report.rows : missing);
  const results =
    algorithms.length > 0 && paths.length > 0 ? await engine.hashFiles(paths, algorithms, { signal }) : [];
  const unlisted = paths.map((path, index) => ({
    path,
    name: relativeName(disk.path, report.base.folder, path),
    result: results[index],
  }));

  const moves = pairMoves(missing, unlisted);
  const taken = new Set(moves.map(({ to }) => to));
  const skipped = await filterInTurn(listing.skipped, isNew);
  const doubtful = report.rows.filter(({ status }) => status === 'mismatch');
  const ownRows = new Set(await filterInTurn(doubtful, ({ path }) => sameFiles.isSame(path, own)));
  const isClean = unlisted.length + skipped.length === 0;
  const verdict = report.verdict === 'ok' && !isClean ? 'incomplete' : report.verdict;
  return {
    report,
    moves,
    unlisted: unlisted.filter((file) => !taken.has(file)),
    skipped,
    leftOut: listing.leftOut,
    ownRows,
    verdict,
  };
}

/** A missing file's algorithm may have been only a guess, so those that matched elsewhere in the list count too. */
function algorithmsInUse(report: Report, rows: readonly Row[]): string[] {
  const proven = rows.length > 0 ? report.rows.filter((row) => row.algorithm !== row.entry.algorithm) : [];
  return unique([...rows, ...proven].map(({ algorithm }) => algorithm.id));
}

function pairMoves(missing: readonly Row[], unlisted: readonly Unlisted[]): Move[] {
  const digestsOf = ({ result }: Unlisted): HashedFile['digests'] => (result && !result.error ? result.digests : {});
  const keyed = unlisted.flatMap((file) =>
    Object.values(digestsOf(file)).flatMap((digest) =>
      [digest, `${digest}/${lastPart(file.name)}`].map((key) => ({ key, file })),
    ),
  );
  const candidates = groupBy(keyed.reverse(), ({ key }) => key);
  const fits = (rows: readonly Row[], file: Unlisted): boolean =>
    rows.every(({ entry, algorithm, expected }) =>
      entry.isStated ? digestsOf(file)[algorithm.id] === expected : Object.values(digestsOf(file)).includes(expected),
    );

  const moves = new Map<readonly Row[], Unlisted>();
  const taken = new Set<Unlisted>();
  const files = [...groupBy(missing, ({ entry }) => entry.name).values()];
  // Among files with the same content, those that kept their base name are paired first.
  for (const keepsName of [true, false]) {
    for (const rows of files) {
      const [first] = rows;
      if (!first || moves.has(rows)) continue;
      const waiting = candidates.get(keepsName ? `${first.expected}/${lastPart(first.name)}` : first.expected) ?? [];
      while (waiting.length > 0 && taken.has((waiting.at(-1) as { file: Unlisted }).file)) waiting.pop();
      const file = waiting.at(-1)?.file;
      if (!file || !fits(rows, file)) continue;
      moves.set(rows, file);
      taken.add(file);
    }
  }
  return files.flatMap((rows) => {
    const to = moves.get(rows);
    return to ? [{ rows, to }] : [];
  });
}

export function summarizeAudit(audit: Audit): string {
  return [summarize(withoutMoves(audit)), ...findingsOf(audit)].join('; ');
}

export function headlineOfAudit(audit: Audit): Headline {
  return headlineOf(withoutMoves(audit), findingsOf(audit));
}

function withoutMoves({ report, moves }: Audit): Report {
  const moved = new Set(moves.flatMap(({ rows }) => rows));
  const counts = {
    ...report.counts,
    missing: report.counts.missing + report.counts.ignored - moves.length,
    ignored: 0,
  };
  return { ...report, counts, rows: moved.size > 0 ? report.rows.filter((row) => !moved.has(row)) : report.rows };
}

function findingsOf({ moves, unlisted, skipped }: Audit): string[] {
  return [
    moves.length > 0 && t('{0} moved', formatCount(moves.length)),
    unlisted.length > 0 && t('{0} unlisted', formatCount(unlisted.length)),
    skipped.length > 0 && t('{0} skipped', formatCount(skipped.length)),
  ].filter((part) => part !== false);
}
