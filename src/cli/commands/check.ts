import { auditFolder, summarizeAudit, type Audit } from '../../checksums/verifying/audit';
import { listWithProblem, loadChecksumBytes, loadChecksumFile } from '../../checksums/load';
import { byLine, toPublic } from '../../checksums/verifying/public-report';
import { summarize, type Report, type Row, type Verdict } from '../../checksums/verifying/report';
import { verifyChecksums } from '../../checksums/verifying/verify';
import { unique } from '../../common/collections';
import { requireAlgorithm } from '../../digests/catalogue';
import { relativeName, toFileError } from '../../engine/disk/disk';
import { describeError, type Backend } from '../../engine/engine';
import { defineCommand, JSON_FLAG, type Values } from '../command';
import { complain, printJson, printLines, progressBar } from '../terminal';

const FLAGS = {
  algorithm: { short: 'a', value: 'ID', help: 'the algorithm of digests that no tag or heading labels' },
  'ignore-missing': { help: 'pass although files are missing, if at least one matches' },
  audit: { help: 'also list moved and unlisted files' },
  gitignore: { help: 'with --audit: leave out what .gitignore files do' },
  root: { value: 'FOLDER', help: 'how far up parent folders are searched; the current one unless given' },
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
  const { disk, engine } = backend;
  const algorithm = flags.algorithm === undefined ? undefined : requireAlgorithm(flags.algorithm);
  const path = input === '-' ? undefined : disk.path.resolve(input);
  const folder = path === undefined ? process.cwd() : disk.path.dirname(path);
  // The sidecar starts while the list is being read. If it fails to, the first real request says so.
  engine.hashFiles([], ['sha256']).catch(() => undefined);
  const loading =
    path === undefined
      ? loadChecksumBytes(process.stdin, { fileName: '', algorithm })
      : loadChecksumFile(disk, path, { algorithm });
  const list = await loading.catch((error: unknown) => listWithProblem(describeError(toFileError(error))));

  const root = disk.path.resolve(flags.root ?? '.');
  const report = await verifyChecksums(backend, list, {
    folder,
    path,
    root,
    ignoreMissing: flags['ignore-missing'],
    onProgress: flags.status ? undefined : progressBar(),
  });
  const audit =
    flags.audit && list.entries.length > 0
      ? await auditFolder(backend, report, { folder, path, honourGitignore: flags.gitignore })
      : undefined;
  const skipped =
    audit?.skipped.map(({ path, error }) => ({
      name: relativeName(disk.path, folder, path),
      message: describeError(error),
    })) ?? [];
  return { input, report, audit, skipped };
}

const WORDS = {
  ok: 'OK',
  mismatch: 'FAILED',
  missing: 'MISSING',
  unreadable: 'UNREADABLE',
  refused: 'SKIPPED',
  held: 'SKIPPED',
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
  for (const note of report.list.notes) complain(`${input}: ${note}`);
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
    ...(reports.some(({ audit }) => audit) && {
      moved: gather(({ audit }) => audit?.moves.map(({ rows, to }) => ({ from: rows[0]?.name, to: to.name })) ?? []),
      unlisted: gather(({ audit }) => audit?.unlisted.map(({ name }) => ({ name })) ?? []),
      skipped: gather(({ skipped }) => skipped),
    }),
  };
}
