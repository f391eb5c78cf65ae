// What an update of a list would have to do, and which of it would destroy evidence.
import { t } from '@vscode/l10n';
import { formatsFor } from '../checksums/embedded';
import { Finder } from '../checksums/finding/finder';
import { Folders } from '../checksums/finding/folders';
import { subjectOfFileName } from '../checksums/reading/file-name';
import { asFolded, isFolded, type FoldedList } from '../checksums/reading/folding';
import type { ChecksumList } from '../checksums/reading/list';
import { auditFolder, listAround, type Audit } from '../checksums/verifying/audit';
import { unmodifiedSince } from '../checksums/verifying/decay';
import type { Row } from '../checksums/verifying/report';
import { verifyChecksums } from '../checksums/verifying/verify';
import { planUpdate, whyNotEditable } from '../checksums/writing/edit';
import { unique } from '../common/collections';
import { UsageError } from '../common/errors';
import { joinNotes } from '../common/text';
import { statIfPresent, type PathRules } from '../engine/disk/disk';
import { modifiedAt } from '../engine/disk/stamp';
import type { Backend, ListedFile } from '../engine/engine';
import { metered } from '../engine/progress';
import type { Listing } from '../engine/results';
import { surveyEmbedded } from './embedded';
import { asMove, namesakesIn, respellings } from './moves';
import { auditUnread } from './new-only';
import { markOutOfReach, refuseIfBaseIsDoubtful, refuseIfNoneIsHere } from './presence';
import type { Survey, SurveyOptions } from './survey-types';
import { suspectedElsewhere, suspicion } from './suspicion';

/** A folded list is one of which only the new files are to be read. */
export async function surveyList(
  backend: Backend,
  list: ChecksumList | FoldedList,
  options: SurveyOptions,
): Promise<Survey> {
  const { journal, onProgress, ...where } = options;
  const { entries } = isFolded(list) ? list : asFolded(list);
  const refusal = whyNotEditable(list);
  if (refusal !== undefined) throw new Error(refusal);
  if (list.embedding) {
    if (isFolded(list))
      throw new UsageError(t('No entry is ever added to a file of the format {0}.', list.format ?? ''));
    return surveyEmbedded(backend, list, options);
  }
  if (entries.length === 0) {
    const isOfOtherKind = formatsFor(backend.disk.path, where.path).length > 0;
    const advice = isOfOtherKind ? undefined : t('It has no entry to go by. Create it anew instead.');
    throw new Error(joinNotes(list.problems[0]?.message, advice));
  }

  const finder = await Finder.open(new Folders(backend.disk), list, where);
  const listed = entries.namesBetween(0, entries.length).map((name) => finder.pathOf(name));
  const listing = isForOneFile(backend.disk.path, where.path, listed)
    ? { files: [], skipped: [], leftOut: [] }
    : await listAround(backend, finder.base, listed, { ...where, namesOnly: isFolded(list) });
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
    for (const row of report.rows)
      if (row.status === 'unreadable' && (await statIfPresent(backend.disk, row.path))?.kind === 'folder')
        row.status = 'missing';
    refuseIfNoneIsHere(
      report.rows.some(
        ({ path, file, status }) => path !== where.path && (file !== undefined || status === 'unreadable'),
      ),
    );
    refuseIfBaseIsDoubtful(
      backend.disk.path,
      finder.base,
      where,
      listed,
      report.rows.filter(({ status }) => status === 'ok').length,
    );
    audit = await auditFolder(using, report, auditing, listing);
  }
  return plan(finder, audit, listing, options, isFolded(list));
}

/** As `a.iso.sha256` is, which does not answer for the files beside it. */
function isForOneFile(rules: PathRules, list: string, listed: readonly string[]): boolean {
  const subject = subjectOfFileName(rules.basename(list));
  return subject !== undefined && listed.every((path) => rules.basename(path) === subject);
}

async function plan(
  finder: Finder,
  audit: Audit,
  { skipped }: Listing,
  options: SurveyOptions,
  keepsMissing: boolean,
): Promise<Survey> {
  const [{ disk }, { rows, base }] = [finder.folders, audit.report];
  const { path, kept } = options;
  const moved = new Set(audit.moves.flatMap(({ rows }) => rows));
  const gone = (): Row[] => rows.filter((row) => row.status === 'missing' && !moved.has(row));
  markOutOfReach(disk.path, gone(), skipped);

  const isSuspected = suspectedElsewhere(options);
  const suspectsAmong = async <T extends { name: string; path: string }>(files: readonly T[]): Promise<T[]> => {
    const open = files.filter(suspicion(options));
    const older = new Set(await unmodifiedSince(disk, path, open));
    return open.filter((file) => older.has(file) || isSuspected(file));
  };
  const decayed = await suspectsAmong(rows.filter((row) => row.status === 'mismatch' && !audit.ownRows.has(row)));
  const namesakes = await namesakesIn(suspectsAmong, audit.unlisted, gone());
  const [suspectRows, suspectFiles] = [
    new Set(namesakes.flatMap(({ rows }) => rows)),
    new Set([
      ...namesakes.flatMap(({ files }) => files),
      ...audit.unlisted.filter(isSuspected).filter(suspicion(options)),
    ]),
  ];
  const missing = unique(
    gone()
      .filter((row) => !suspectRows.has(row) && (keepsMissing || kept?.has(row.name)))
      .map(({ entry }) => entry.name),
  );
  const update = planUpdate(
    {
      ...audit,
      moves: [...audit.moves, ...namesakes.flatMap(asMove), ...respellings(finder, rows)],
      unlisted: audit.unlisted.filter((file) => !suspectFiles.has(file)),
    },
    new Set([...[...decayed, ...suspectRows].map(({ entry }) => entry.name), ...missing]),
  );
  const suspects = [...decayed.map(({ entry, path }) => ({ name: entry.name, path })), ...suspectFiles];
  const matching = rows.filter(({ status }) => status === 'ok');
  const guessed =
    matching.length === 0 && update.edits.length > 0 ? rows.find(({ entry }) => !entry.isStated) : undefined;
  return {
    ...update,
    possibleDecay: [...new Map(suspects.map((file) => [file.name, file])).values()],
    missing,
    misended: [],
    leftOut: audit.leftOut,
    base: base.folder,
    notes: [
      base.note ?? [],
      guessed
        ? t('No file matches, and the algorithm is not stated, so {0} was assumed.', guessed.algorithm.label)
        : [],
    ].flat(),
    newestMatch: matching.reduce((newest, { file }) => Math.max(newest, modifiedAt(file?.stamp ?? '') || 0), 0),
  };
}
