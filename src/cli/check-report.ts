// Implements `check --report FILE`.
import { REPORT_MARK } from '../checksums/reading/refusals';
import { joinIntoPieces } from '../checksums/writing/create';
import { UsageError } from '../common/errors';
import { readAtMost, requireWritable, statIfPresent, type Disk } from '../engine/disk/disk';
import { viewOfFile } from '../present/file';
import { rowOfFile } from '../present/panel/selection';
import { reportFormatFor } from '../present/reports';
import type { Report } from '../present/reports/report';
import { partForChecksumFile, partForFolder, type ReportPart } from '../present/reports/sources';
import type { OperandResult } from './check-result';

export interface ReportFile {
  readonly path: string;
  write(
    results: readonly OperandResult[],
    overall: Pick<Report, 'verdict' | 'summary' | 'ignoresMissing'>,
  ): Promise<void>;
  /** Writes an `incomplete` report for a run that ended with an error. */
  writeError(inputs: readonly string[], message: string): Promise<void>;
}

/**
 * Validates the report's path before the check starts, so that it fails early if the report cannot be written. An
 * earlier report may be replaced, but any other file only with `force`.
 */
export async function prepareReport(disk: Disk, name: string, force: boolean): Promise<ReportFile> {
  const format = reportFormatFor(name);
  if (!format) throw new UsageError(`--report: ${name} must end in .md, .csv or .xml`);
  const path = disk.path.resolve(name);
  if (!force && (await statIfPresent(disk, path)) && !(await isReport(disk, path)))
    throw new UsageError(`--report: ${name} already exists, and is not a report. Use --force to replace it.`);
  await requireWritable(disk, path);
  const save = (inputs: readonly string[], content: Omit<Report, 'subjects' | 'time'>): Promise<void> => {
    const subjects = inputs.map((input) => (input === '-' ? input : disk.path.resolve(input)));
    return disk.replace(path, joinIntoPieces([...format.write({ ...content, subjects, time: Date.now() })]));
  };
  return {
    path,
    write(results, overall) {
      const parts = results.map((result) => partOf(disk, result, results.length > 1));
      const rows = parts.flatMap((part) => part.rows);
      const notes = [...new Set(parts.flatMap((part) => part.notes))];
      return save(
        results.map(({ input }) => input),
        { ...overall, rows, notes },
      );
    },
    writeError: (inputs, summary) =>
      save(inputs, { verdict: 'incomplete', summary, rows: [], notes: [], ignoresMissing: false }),
  };
}

async function isReport(disk: Disk, path: string): Promise<boolean> {
  const head = await readAtMost(disk.read(path), 0).catch(() => new Uint8Array());
  return REPORT_MARK.test(new TextDecoder().decode(head.subarray(0, 400)));
}

function partOf({ path: rules }: Disk, result: OperandResult, isOneOfMany: boolean): ReportPart {
  const { input } = result;
  if (result.kind === 'file')
    return { rows: [rowOfFile(input, result.outcome)], notes: viewOfFile(result.outcome).notes };
  if (result.kind === 'checksumFile') return partForChecksumFile(rules, input, result.outcome);
  const { rows, notes } = partForFolder(rules, result.outcome);
  const folder = input.replace(/[\\/]*$/, '/');
  return { rows: isOneOfMany ? rows.map((row) => ({ ...row, name: folder + row.name })) : rows, notes };
}
