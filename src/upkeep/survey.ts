// What an update of a list would have to do, and which of it would destroy evidence.
import { t } from '@vscode/l10n';
import { Finder } from '../checksums/finding/finder';
import { Folders } from '../checksums/finding/folders';
import { asFolded, isFolded, type FoldedList } from '../checksums/reading/folding';
import type { ChecksumList } from '../checksums/reading/list';
import { lastPart } from '../checksums/reading/looks';
import { auditFolder, listAround, type Audit, type AuditOptions, type Move } from '../checksums/verifying/audit';
import { unmodifiedSince } from '../checksums/verifying/decay';
import { verifyChecksums } from '../checksums/verifying/verify';
import { planUpdate, whyNotEditable, type Update } from '../checksums/writing/edit';
import { groupBy, itemAt, unique } from '../common/collections';
import type { Backend, ListedFile } from '../engine/engine';
import type { Journal } from '../engine/journal';
import { metered } from '../engine/progress';
import { auditUnread, refuseIfNoneIsHere } from './new-only';

export interface SurveyOptions extends AuditOptions {
  readonly path: string;
  readonly acceptOlder?: boolean | undefined;
  readonly journal?: Journal | undefined;
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

export interface Survey extends Update {
  /** The files whose entries keep their digests, by the names that they will have. */
  readonly possibleDecay: readonly { readonly name: string; readonly path: string }[];
  /** Listed files that are gone, and whose entries stay. */
  readonly missing: readonly string[];
  readonly leftOut: readonly string[];
  readonly base: string;
}

/** A folded list is one of which only the new files are to be read. */
export async function surveyList(
  backend: Backend,
  list: ChecksumList | FoldedList,
  options: SurveyOptions,
): Promise<Survey> {
  const { journal, onProgress, ...where } = options;
  const { entries } = isFolded(list) ? list : asFolded(list);
  const refusal =
    whyNotEditable(list) ??
    (entries.length === 0
      ? [list.problems[0]?.message ?? [], t('It has no entry to go by. Create it anew instead.')].flat().join(' ')
      : undefined);
  if (refusal !== undefined) throw new Error(refusal);

  const finder = await Finder.open(new Folders(backend.disk), entries, where);
  const listed = entries.namesBetween(0, entries.length).map((name) => finder.pathOf(name));
  const listing = await listAround(backend, finder.base, listed, { ...where, namesOnly: isFolded(list) });
  const reader = (files: readonly ListedFile[]): Backend => {
    const measured = metered(
      backend,
      files.filter(({ path }) => !journal?.mayKnow(path)),
      onProgress,
    );
    return journal?.over(measured) ?? measured;
  };
  const auditing = { ...where, hashesUnlisted: true };
  let audit: Audit;
  if (isFolded(list)) audit = await auditUnread(reader, finder, list, listed, listing, auditing);
  else {
    const using = reader(listing.files);
    const report = await verifyChecksums(using, list, where);
    refuseIfNoneIsHere(
      report.rows.some(
        ({ path, file, status }) => path !== where.path && (file !== undefined || status === 'unreadable'),
      ),
    );
    audit = await auditFolder(using, report, auditing, listing);
  }
  return plan(backend, audit, options, isFolded(list));
}

async function plan(
  { disk }: Backend,
  audit: Audit,
  { path, acceptOlder }: SurveyOptions,
  keepsMissing: boolean,
): Promise<Survey> {
  const { rows, base } = audit.report;
  const differing = rows.filter((row) => row.status === 'mismatch' && !audit.ownRows.has(row));
  const decayed = acceptOlder ? [] : await unmodifiedSince(disk, path, differing);
  const namesakes = acceptOlder
    ? []
    : await unmodifiedSince(
        disk,
        path,
        namesakesIn(audit).map((move) => ({ ...move, path: move.to.path })),
      );
  const moves = [...audit.moves, ...namesakes];
  const [gone, taken] = [new Set(moves.flatMap(({ rows }) => rows)), new Set(namesakes.map(({ to }) => to))];
  const missing = keepsMissing
    ? unique(rows.filter((row) => row.status === 'missing' && !gone.has(row)).map(({ entry }) => entry.name))
    : [];
  const kept = new Set([...decayed.map(({ entry }) => entry.name), ...missing]);
  const suspects = [
    ...decayed.map(({ entry, path }) => ({ name: entry.name, path })),
    ...namesakes.map(({ to }) => to),
  ];
  return {
    ...planUpdate({ ...audit, moves, unlisted: audit.unlisted.filter((file) => !taken.has(file)) }, kept),
    possibleDecay: [...new Map(suspects.map((file) => [file.name, file])).values()],
    missing,
    leftOut: audit.leftOut,
    base: base.folder,
  };
}

/** A file that has both moved and decayed looks like one deleted and one added, and only its name gives it away. */
function namesakesIn({ report, moves, unlisted }: Audit): Move[] {
  const moved = new Set(moves.flatMap(({ rows }) => rows));
  const gone = groupBy(
    report.rows.filter((row) => row.status === 'missing' && !moved.has(row)),
    ({ name }) => lastPart(name),
  );
  return [...groupBy(unlisted, ({ name }) => lastPart(name))].flatMap(([name, files]) => {
    const [rows = [], to] = [gone.get(name), itemAt(files, 0)];
    return files.length === 1 && !to.result?.error && unique(rows.map(({ name }) => name)).length === 1
      ? { rows, to }
      : [];
  });
}
