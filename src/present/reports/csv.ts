import { t } from '@vscode/l10n';
import { CSV_START, csvLine } from '../../common/csv';
import { groupsOf, hashesOf, REPORT_VERSION, timeOf, type Report, type ReportFormat } from './report';

const COLUMNS = ['name', 'status', 'size', 'algorithm', 'expected', 'actual', 'checksum file', 'note', 'checked at'];

export const csv: ReportFormat = { extension: 'csv', label: () => t('Report for a spreadsheet (CSV)'), write };

/** Writes the report as a single table. The first row after the header is the total, and its status is the verdict. */
function* write(report: Report): Generator<string> {
  const { subjects, verdict, summary, notes } = report;
  const time = timeOf(report);
  const line = (cells: (string | undefined)[]): string => csvLine([...cells, time, String(REPORT_VERSION)]);
  const overall = (status: string, note: string): string =>
    line([subjects.join('; '), status, '', '', '', '', '', note]);
  yield CSV_START + csvLine([...COLUMNS, 'Hashwright report version']);
  yield overall(`total: ${verdict}`, summary);
  for (const row of groupsOf(report).flatMap(({ rows }) => rows)) {
    const { algorithm, expected, actual } = hashesOf(row);
    yield line([row.name, row.status, row.size?.toString(), algorithm, expected, actual, row.listedIn, row.note]);
  }
  for (const note of notes) yield overall('note', note);
}
