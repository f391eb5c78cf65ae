import { t } from '@vscode/l10n';
import { formatCount } from '../../common/text';
import type { Algorithm } from '../../digests/catalogue';
import type { HashedFile } from '../../engine/results';
import { allowsPass, type Signature } from '../../signatures/signature';
import { faultOfSignature } from '../../signatures/words';
import type { Base } from '../finding/base';
import type { ChecksumList, Entry, Skip } from '../reading/list';

/**
 * `ignored` is missing by the user's leave. `held` is left for the user to ask for. `refused` cannot be checked.
 * `skipped` leads to no file, through no fault of the list's.
 * `changed` is never found by a verification, but takes the place of what one found.
 */
export type Status =
  'ok' | 'mismatch' | 'missing' | 'unreadable' | 'refused' | 'skipped' | 'held' | 'ignored' | 'changed';
export type Verdict = 'ok' | 'failed' | 'incomplete';

export interface Row {
  readonly entry: Entry;
  /** The entry's name, less any stray characters that were not part of the file's. */
  name: string;
  /** Where the file is, or was first looked for. */
  path: string;
  status: Status;
  /** What matched or, failing that, what the digest most likely is. */
  algorithm: Algorithm;
  expected: string;
  file: HashedFile | undefined;
  note: string | undefined;
  /** Set if the file would match with these line endings. */
  lineEndings?: 'LF' | 'CRLF' | undefined;
}

/** Where a list's files were looked for. */
export interface Surroundings {
  readonly base: Base;
  /** A folder that holds files which are missing under the base. */
  readonly otherBase: string | undefined;
  /** What holds for the whole list, from its reading and from the search for its files. */
  readonly notes: readonly string[];
  /** Why entries were `skipped`. */
  readonly skips?: ReadonlySet<Skip['kind']>;
}

/** What is known of a verification without its rows. */
export interface Summary extends Surroundings {
  readonly list: Omit<ChecksumList, 'entries'>;
  readonly verdict: Verdict;
  /** Of files, not entries: a file counts once, under its worst status. */
  readonly counts: Readonly<Record<Status, number>>;
}

export interface Report extends Summary {
  readonly list: ChecksumList;
  /** One for each entry, in order. */
  readonly rows: readonly Row[];
}

const WORST_FIRST: readonly Status[] = [
  'mismatch',
  'changed',
  'unreadable',
  'refused',
  'held',
  'missing',
  'skipped',
  'ignored',
  'ok',
];

export function worstOf(rows: readonly Row[]): Row | undefined {
  if (rows.length === 1) return rows[0];
  const status = WORST_FIRST.find((status) => rows.some((row) => row.status === status));
  return rows.find((row) => row.status === status);
}

export function worstVerdict(verdicts: readonly Verdict[]): Verdict {
  return (['failed', 'incomplete'] as const).find((bad) => verdicts.includes(bad)) ?? 'ok';
}

/** `files` holds the rows, grouped by name. */
export function reportOn(
  list: ChecksumList,
  rows: readonly Row[],
  files: Iterable<readonly Row[]>,
  surroundings: Surroundings,
): Report {
  return { ...surroundings, list, rows, ...tally(list, files) };
}

/** The only place that decides a verdict. `others` counts the files that have no rows. */
export function tally(
  { problems, signature }: Pick<ChecksumList, 'problems' | 'signature'>,
  files: Iterable<readonly Row[]>,
  others: Partial<Report['counts']> = {},
): Pick<Report, 'counts' | 'verdict'> {
  const counts = {
    ok: 0,
    mismatch: 0,
    missing: 0,
    unreadable: 0,
    refused: 0,
    skipped: 0,
    held: 0,
    ignored: 0,
    changed: 0,
    ...others,
  };
  for (const file of files) counts[worstOf(file)?.status ?? 'held']++;
  const isWhole =
    counts.ok > 0 && problems.length === 0 && WORST_FIRST.every((status) => isHarmless(status) || counts[status] === 0);
  const isWrong = counts.mismatch > 0 || signature?.status === 'bad';
  return { counts, verdict: isWrong ? 'failed' : isWhole && allowsPass(signature) ? 'ok' : 'incomplete' };
}

/** It leaves the verdict `ok` open. */
export function isHarmless(status: Status): boolean {
  return status === 'ok' || status === 'ignored';
}

export function isAbsent(status: Status): boolean {
  return status === 'missing' || status === 'ignored';
}

/** To match a list that is not what was signed is no good news. */
export function isVoidMatch(row: Row | undefined, signature: Signature | undefined): boolean {
  return row?.status === 'ok' && !allowsPass(signature);
}

export function actualOf(row: Row): string | undefined {
  return row.file?.digests[row.algorithm.id];
}

export function describeFormat({ format, encoding }: Summary['list']): string | undefined {
  const name = format?.replace('text', t('typed text')).replace('table', t('table')).replace('links', t('links'));
  return name && t('Format: {0}, in {1}.', name, encoding.label);
}

export function statusWords(status: Status): string {
  switch (status) {
    case 'ok':
      return t('matches');
    case 'mismatch':
      return t('differs');
    case 'missing':
    case 'ignored':
      return t('not here');
    case 'changed':
      return t('changed');
    case 'unreadable':
      return t('unreadable');
    case 'refused':
    case 'skipped':
    case 'held':
      return t('not checked');
  }
}

/** Those that have a line. */
export function countProblems({ problems, embedding }: Summary['list']): string | undefined {
  const count = problems.filter(({ line }) => line !== undefined).length;
  if (count === 0) return undefined;
  if (embedding) return count === 1 ? t('1 problem') : t('{0} problems', formatCount(count));
  return count === 1 ? t('1 bad line') : t('{0} bad lines', formatCount(count));
}

/** A digest as the row's entry is written, where that is by another format's rules. */
export function asWritten({ entry, algorithm }: Row, digest: string): string {
  return entry.extras?.pin?.choices[0]?.print(algorithm, digest) ?? digest;
}

export function summarize({ counts, list }: Summary): string {
  const absent = counts.missing + counts.ignored;
  const unchecked = counts.refused + counts.skipped + counts.held + counts.changed;
  const present = counts.ok + counts.mismatch + counts.unreadable;
  const [ok, of] = [formatCount(counts.ok), formatCount(present)];
  const matching =
    absent > 0
      ? counts.ok === 1
        ? t('{0} of {1} present files matches', ok, of)
        : t('{0} of {1} present files match', ok, of)
      : counts.ok === 1
        ? t('{0} of {1} files matches', ok, of)
        : t('{0} of {1} files match', ok, of);
  const parts = [
    present > 0 ? matching : t('No file verified'),
    counts.mismatch > 0 && (counts.mismatch === 1 ? t('1 differs') : t('{0} differ', formatCount(counts.mismatch))),
    counts.unreadable > 0 && t('{0} unreadable', formatCount(counts.unreadable)),
    absent > 0 && t('{0} not here', formatCount(absent)),
    unchecked > 0 && t('{0} not checked', formatCount(unchecked)),
    countProblems(list),
    faultOfSignature(list.signature),
  ];
  return parts.filter(Boolean).join('; ');
}
