// Plans the edits that update one checksum file from its results. A hash that may be evidence of corruption is kept.
import { t } from '@vscode/l10n';
import { unique } from '../common/collections';
import { joinNotes } from '../common/text';
import type { Disk } from '../engine/disk/disk';
import { modifiedAt } from '../engine/disk/stamp';
import type { Audit, Row, Source } from '../verify';
import { editsFor, type UpdateEdits } from './changes';
import type { LineEndingMismatch } from './line-endings';
import { asMove, findSameNameGroups, spellingChanges } from './moves';
import { markUnreachable } from './presence';
import type { CorruptionGuard } from './corruption-guard';

export interface UpdatePlan extends UpdateEdits {
  /**
   * The files that may be corrupt, whose entries therefore keep their hashes. These are their names after the update.
   */
  readonly possibleCorruption: readonly string[];
  /** Older files that differ for a known reason, such as line endings. They keep their hashes too. */
  readonly explained: readonly string[];
  /** Listed files that are missing, and whose entries are kept. */
  readonly missing: readonly string[];
  /** Files whose entries are kept, because only their line endings differ. */
  readonly lineEndingMismatches: readonly LineEndingMismatch[];
  /** Notes about what the update assumed. */
  readonly notes: readonly string[];
  /** The latest modification time of the files that were read and match. */
  readonly newestMatchTime: number;
}

export async function planUpdate(
  disk: Disk,
  source: Source,
  audit: Audit,
  suspicion: CorruptionGuard,
  keepsMissing: (name: string) => boolean,
): Promise<UpdatePlan> {
  const { rows, base } = source;
  const moved = new Set(audit.moves.flatMap(({ rows }) => rows));
  const missingRows = (): Row[] => rows.filter((row) => row.status === 'missing' && !moved.has(row));
  markUnreachable(disk.path, missingRows(), audit.unreachable);

  const older = await suspicion.findSuspects(
    rows.filter((row) => row.status === 'mismatch' && !audit.circularRows.has(row)),
  );
  const sameNameGroups = await findSameNameGroups(
    (files) => suspicion.findSuspects(files),
    audit.unlisted,
    missingRows(),
  );
  const suspectRows = new Set(sameNameGroups.flatMap(({ rows }) => rows));
  const suspectFiles = new Set([
    ...sameNameGroups.flatMap(({ files }) => files),
    ...audit.unlisted.filter((file) => suspicion.isSuspectedElsewhere(file)),
  ]);
  const missing = unique(
    missingRows()
      .filter((row) => !suspectRows.has(row) && keepsMissing(row.name))
      .map(nameOf),
  );
  const update = editsFor(
    source,
    {
      ...audit,
      moves: [...audit.moves, ...sameNameGroups.flatMap(asMove), ...spellingChanges(disk.path, source)],
      unlisted: audit.unlisted.filter((file) => !suspectFiles.has(file)),
    },
    new Set([...[...older, ...suspectRows].map(nameOf), ...missing]),
  );

  const matching = rows.filter(({ status }) => status === 'ok');
  const notes = base.note === undefined ? [] : [base.note];
  const guessed =
    matching.length === 0 && update.edits.length > 0 ? rows.find(({ entry }) => !entry.isStated) : undefined;
  if (guessed)
    notes.push(
      t(
        '{0} was assumed, because the checksum file does not say which algorithm it uses, and no file matches.',
        guessed.algorithm.label,
      ),
    );
  const { explained, unexplained, omissions } = divideByCause(older, nameOf);
  return {
    ...update,
    omissions: [...update.omissions, ...omissions],
    possibleCorruption: unique([...unexplained, ...[...suspectFiles].map(({ name }) => name)]),
    explained,
    missing,
    lineEndingMismatches: [],
    notes,
    newestMatchTime: matching.reduce((newest, { file }) => Math.max(newest, modifiedAt(file?.stamp ?? '') || 0), 0),
  };
}

/**
 * Splits the mismatched files that are older than the checksum file by whether the cause is known. Only those without a
 * known cause are reported as possible corruption.
 */
export function divideByCause(
  older: readonly Row[],
  nameOf: (row: Row) => string,
): Pick<UpdatePlan, 'explained' | 'omissions'> & { unexplained: string[] } {
  const unexplained = new Set(older.filter(({ isExplained, isUnpacked }) => !isExplained && !isUnpacked).map(nameOf));
  const explained = new Map(older.filter((row) => !unexplained.has(nameOf(row))).map((row) => [nameOf(row), row]));
  const kept = t('The file is older than the checksum file, so its old hash is kept until you accept the change.');
  const keptOfContent = t(
    'After unpacking, the file does not match its listed hash. The hash was not updated. Accept the change only if you made it yourself.',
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
