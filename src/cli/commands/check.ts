import { auditFolder, summarizeAudit, type Audit } from '../../checksums/verifying/audit';
import { holdsSome } from '../../checksums/finding/base';
import { Folders } from '../../checksums/finding/folders';
import { listWithProblem, loadChecksumBytes, loadChecksumFile } from '../../checksums/load';
import { byLine, toPublic, type PublicReport } from '../../checksums/verifying/public-report';
import { describeFormat, summarize, type Report, type Row, type Verdict } from '../../checksums/verifying/report';
import { verifyChecksums } from '../../checksums/verifying/verify';
import { unique } from '../../common/collections';
import { UsageError } from '../../common/errors';
import { requireAlgorithm } from '../../digests/catalogue';
import { relativeName, statIfPresent, toFileError } from '../../engine/disk/disk';
import { describeError, type Backend } from '../../engine/engine';
import { defineCommand, JSON_FLAG, type Values } from '../command';
import { complain, printJson, printLines, progressBar } from '../terminal';

const FLAGS = {
  algorithm: { short: 'a', value: 'ID', help: 'the algorithm of digests that no tag or heading labels' },
  'ignore-missing': { help: 'pass although files are missing, if at least one matches' },
  audit: { help: 'also list moved and unlisted files' },
  gitignore: { help: 'with --audit: leave out what .gitignore files do' },
  base: { value: 'FOLDER', help: "what the names are relative to; the checksum file's folder unless given" },
  root: { value: 'FOLDER', help: 'how far up a parent folder may be the base; the current one unless given' },
  quiet: { short: 'q', help: 'print nothing for files that match' },
  status: { help: 'print nothing; the exit status tells' },
  strict: { help: 'accepted for sha256sum; a malformed line always fails' },
  ...JSON_FLAG,
} as const;

interface Outcome {
  readonly input: string;
  readonly report: Report;
  readonly audit: Audit | undefined;
  /** What the audit could not look into. */
  readonly skipped: { name: string; message: string }[];
}

export const check = defineCommand({
  name: 'check',
  summary: 'Verify the files that checksum files list',
  operands: 'CHECKSUM_FILE… (- for standard input)',
  arity: [1, Infinity],
  flags: FLAGS,
  async run(flags, inputs, backend) {
    const outcomes: Outcome[] = [];
    for (const input of inputs) {
      const outcome = await checkOne(input, flags, backend);
      outcomes.push(outcome);
      if (!flags.json && !flags.status) await printOutcome(outcome, flags.quiet ?? false);
    }
    const verdicts = outcomes.map(({ report, audit }) => (audit ?? report).verdict);
    const verdict = (['failed', 'incomplete'] as const).find((bad) => verdicts.includes(bad)) ?? 'ok';
    if (flags.json && !flags.status) await printJson(asJson(verdict, outcomes));
    return verdict === 'ok' ? 0 : 1;
  },
});

async function checkOne(input: string, flags: Values<typeof FLAGS>, backend: Backend): Promise<Outcome> {
  const { disk } = backend;
  const algorithm = flags.algorithm === undefined ? undefined : requireAlgorithm(flags.algorithm);
  const path = input === '-' ? undefined : disk.path.resolve(input);
  const folder = path === undefined ? process.cwd() : disk.path.dirname(path);
  const [workingFolder, base] = [process.cwd(), await baseFrom(flags.base, backend)];
  const where = { folder, path, base, root: disk.path.resolve(flags.root ?? '.') };
  const loading =
    path === undefined
      ? loadChecksumBytes(disk, process.stdin, { ...where, algorithm })
      : loadChecksumFile(disk, { ...where, path, algorithm });
  const list = await loading.catch((error: unknown) => listWithProblem(describeError(toFileError(error))));

  const onProgress = flags.status ? undefined : progressBar();
  const verified = await verifyChecksums(backend, list, {
    ...where,
    workingFolder,
    ignoreMissing: flags['ignore-missing'],
    onProgress,
  });
  const report = {
    ...verified,
    notes: [...verified.notes, ...(await adviceOn(verified, base !== undefined, backend))],
  };
  const audit =
    flags.audit && list.entries.length > 0
      ? await auditFolder(backend, report, { ...where, honourGitignore: flags.gitignore })
      : undefined;
  const skipped =
    audit?.skipped.map(({ path, error }) => ({
      name: relativeName(disk.path, report.base.folder, path),
      message: describeError(error),
    })) ?? [];
  return { input, report, audit, skipped };
}

async function baseFrom(flag: string | undefined, { disk }: Backend): Promise<string | undefined> {
  if (flag === undefined) return undefined;
  const base = disk.path.resolve(flag);
  if ((await statIfPresent(disk, base))?.kind !== 'folder')
    throw new UsageError(`--base must be a folder, and ${flag} is none`);
  return base;
}

/** sha256sum goes by the current folder, so its users need telling where that would have made a difference. */
async function adviceOn({ base, otherBase, rows }: Report, isChosen: boolean, { disk }: Backend): Promise<string[]> {
  const shown = (folder: string): string => relativeName(disk.path, process.cwd(), folder) || '.';
  const advice = otherBase === undefined ? [] : [`Give --base ${shown(otherBase)} to check them there.`];
  if (isChosen || base.folder === process.cwd()) return advice;
  const names = rows.filter(({ file }) => file).map(({ entry }) => entry.name);
  const isAlsoHere = await holdsSome(new Folders(disk), process.cwd(), names, new Set(rows.map(({ path }) => path)));
  const whichWasRead = `The files in ${shown(base.folder)} were read, not those of the same names in the current folder. Give --base . for those.`;
  return isAlsoHere ? [...advice, whichWasRead] : advice;
}

const WORDS = {
  ok: 'OK',
  mismatch: 'FAILED',
  missing: 'MISSING',
  unreadable: 'UNREADABLE',
  refused: 'SKIPPED',
  held: 'SKIPPED',
  changed: 'SKIPPED',
};

async function printOutcome({ input, report, audit, skipped }: Outcome, isQuiet: boolean): Promise<void> {
  const moved = new Set(audit?.moves.flatMap(({ rows }) => rows));
  const lineFor = ({ name, status, note }: Row): string[] =>
    status === 'ignored' || (isQuiet && status === 'ok')
      ? []
      : [`${name}: ${WORDS[status]}${note === undefined ? '' : ` (${note})`}`];
  await printLines([
    ...byLine(report.rows).flatMap(({ row }) => (moved.has(row) ? [] : lineFor(row))),
    ...(audit?.moves.map(({ rows, to }) => `${rows[0]?.name ?? ''}: MOVED to ${to.name}`) ?? []),
    ...(audit?.unlisted.map(({ name }) => `${name}: UNLISTED`) ?? []),
    ...skipped.map(({ name, message }) => `${name}: SKIPPED (${message})`),
  ]);
  for (const { line, message } of report.list.problems)
    complain(`${input}${line === undefined ? '' : `:${line + 1}`}: ${message}`);
  // It may be the cause, and a pass stays as short as scripts know it.
  const format = report.verdict !== 'ok' ? describeFormat(report.list) : undefined;
  for (const note of [...report.notes, format ?? []].flat()) complain(`${input}: ${note}`);
  const { verdict } = audit ?? report;
  if (!isQuiet || verdict !== 'ok')
    complain(`${input}: ${verdict.toUpperCase()}: ${audit ? summarizeAudit(audit) : summarize(report)}`);
}

/** Several checksum files make one object too, whose entries and problems then say which file they are from. */
function asJson(verdict: Verdict, outcomes: Outcome[]): object {
  const reports = outcomes.map((outcome) => ({ ...outcome, ...toPublic(outcome.report) }));
  const gather = <T extends object>(part: (report: (typeof reports)[number]) => T[]): T[] =>
    reports.flatMap((report) =>
      reports.length > 1 ? part(report).map((item) => ({ file: report.input, ...item })) : part(report),
    );
  return {
    verdict,
    summary: reports.map(({ audit, summary }) => (audit ? summarizeAudit(audit) : summary)).join('\n'),
    entries: gather(({ entries }) => entries),
    problems: gather(({ problems }) => problems),
    notes: unique(reports.flatMap(({ notes }) => notes)),
    ...(reports.length > 1 ? { lists: gather((report) => [readingOf(report)]) } : reports.map(readingOf)[0]),
    ...(reports.some(({ audit }) => audit) && {
      moved: gather(({ audit }) => audit?.moves.map(({ rows, to }) => ({ from: rows[0]?.name, to: to.name })) ?? []),
      unlisted: gather(({ audit }) => audit?.unlisted.map(({ name }) => ({ name })) ?? []),
      skipped: gather(({ skipped }) => skipped),
    }),
  };
}

function readingOf({ format, encoding, base, otherBase }: PublicReport): object {
  return { format, encoding, base, otherBase };
}
