// From the results for one checksum file to the edits that bring it up to date, sparing the hashes that are evidence.
import { t } from '@vscode/l10n';
import { unique } from '../common/collections';
import { joinNotes } from '../common/text';
import type { Disk } from '../engine/disk/disk';
import { modifiedAt } from '../engine/disk/stamp';
import type { Audit, Row, Source } from '../verify';
import { editsFor, type Update } from './changes';
import type { Misended } from './line-endings';
import { asMove, namesakesIn, respellings } from './moves';
import { markOutOfReach } from './presence';
import type { Suspicion } from './suspicion';

export interface Plan extends Update {
  /** The files whose entries keep their hashes because they may be corrupt, by the names that they will have. */
  readonly possibleCorruption: readonly string[];
  /** Older files that differ for a known reason, such as line endings. They keep their hashes too. */
  readonly explained: readonly string[];
  /** Listed files that are gone, and whose entries stay. */
  readonly missing: readonly string[];
  /** Files whose entries stay, since only their line endings differ. */
  readonly misended: readonly Misended[];
  /** What was assumed. */
  readonly notes: readonly string[];
  /** The latest modification time of the files that were read and match. */
  readonly newestMatch: number;
}

export async function planUpdate(
  disk: Disk,
  source: Source,
  audit: Audit,
  suspicion: Suspicion,
  keepsMissing: (name: string) => boolean,
): Promise<Plan> {
  const { rows, base } = source;
  const moved = new Set(audit.moves.flatMap(({ rows }) => rows));
  const gone = (): Row[] => rows.filter((row) => row.status === 'missing' && !moved.has(row));
  markOutOfReach(disk.path, gone(), audit.unreachable);

  const older = await suspicion.among(rows.filter((row) => row.status === 'mismatch' && !audit.circularRows.has(row)));
  const namesakes = await namesakesIn((files) => suspicion.among(files), audit.unlisted, gone());
  const suspectRows = new Set(namesakes.flatMap(({ rows }) => rows));
  const suspectFiles = new Set([
    ...namesakes.flatMap(({ files }) => files),
    ...audit.unlisted.filter((file) => suspicion.isSuspectedElsewhere(file)),
  ]);
  const missing = unique(
    gone()
      .filter((row) => !suspectRows.has(row) && keepsMissing(row.name))
      .map(nameOf),
  );
  const update = editsFor(
    source,
    {
      ...audit,
      moves: [...audit.moves, ...namesakes.flatMap(asMove), ...respellings(disk.path, source)],
      unlisted: audit.unlisted.filter((file) => !suspectFiles.has(file)),
    },
    new Set([...[...older, ...suspectRows].map(nameOf), ...missing]),
  );

  const matching = rows.filter(({ status }) => status === 'ok');
  const notes = base.note === undefined ? [] : [base.note];
  const guessed =
    matching.length === 0 && update.edits.length > 0 ? rows.find(({ entry }) => !entry.isStated) : undefined;
  if (guessed)
    notes.push(t('No file matches, and the algorithm is not stated, so {0} was assumed.', guessed.algorithm.label));
  const { explained, unexplained, omissions } = divideByCause(older, nameOf);
  return {
    ...update,
    omissions: [...update.omissions, ...omissions],
    possibleCorruption: unique([...unexplained, ...[...suspectFiles].map(({ name }) => name)]),
    explained,
    missing,
    misended: [],
    notes,
    newestMatch: matching.reduce((newest, { file }) => Math.max(newest, modifiedAt(file?.stamp ?? '') || 0), 0),
  };
}

/** Of files that differ though they are older, only those without a known cause are called possible corruption. */
export function divideByCause(
  older: readonly Row[],
  nameOf: (row: Row) => string,
): Pick<Plan, 'explained' | 'omissions'> & { unexplained: string[] } {
  const unexplained = new Set(older.filter(({ isExplained, isUnpacked }) => !isExplained && !isUnpacked).map(nameOf));
  const explained = new Map(older.filter((row) => !unexplained.has(nameOf(row))).map((row) => [nameOf(row), row]));
  const kept = t('It is older than the checksum file, so its hash is kept until you accept it.');
  const keptOfContent = t(
    'It does not match the entry for the uncompressed file, whose hash is kept until you accept it.',
  );
  const omissions = Array.from(explained, ([name, { path, note, isUnpacked }]) => ({
    name,
    path,
    reason: joinNotes(note, isUnpacked ? keptOfContent : kept) ?? '',
  }));
  return { explained: [...explained.keys()], unexplained: [...unexplained], omissions };
}

function nameOf({ entry }: Row): string {
  return entry.name;
}
