import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { joinIntoPieces } from '../../checksums/writing/create';
import { conventionalName } from '../../checksums/writing/write';
import { unique } from '../../common/collections';
import { formatCount } from '../../common/text';
import { requireAlgorithm, type Algorithm } from '../../digests/catalogue';
import { relativeName } from '../../engine/disk/disk';
import { SameFiles } from '../../engine/disk/same-file';
import { formatRowCount, incompleteMarker, rowOfCard, type ExportedRow } from '../../present/panel/exporting';
import { REPORT_FORMATS, reportFormatFor } from '../../present/reports';
import type { Report, ReportFormat } from '../../present/reports/report';
import { reportOfTable } from '../../present/reports/sources';
import { asChecksumLines, asCsv, asJson } from '../../sharing/export';
import { baseName, parentOf } from '../documents';
import type { FileSystemContext } from '../engines/file-system-context';
import { cancelCommand, confirm, escapeLabel, showWarning } from '../messages';
import { choose } from '../pickers';
import type { CardItem } from './card-item';
import type { Panel } from './panel';
import type { TableItem } from './table-item';

interface Choice extends vscode.QuickPickItem {
  /** The default file name for the save dialog. */
  readonly description: string;
  readonly algorithm?: Algorithm;
  readonly format?: ReportFormat;
}

interface Export {
  readonly rows: readonly ExportedRow[];
  /** The number of rows that `rows` was chosen from. */
  readonly total: number;
  /** A row that marks the export as incomplete. Set if the work did not finish. */
  readonly marker?: ExportedRow | undefined;
  /** The algorithms that a checksum file can be written with. */
  readonly algorithms: readonly string[];
  /** The folder in which the save dialog opens. */
  readonly folder: vscode.Uri | undefined;
  /** Returns the file system of a row's path. */
  readonly placeOf: (index: number) => FileSystemContext | undefined;
  /** Whether the rows are archive members, which keep their names from the archive. */
  readonly keepsNames?: boolean | undefined;
  /** Builds the report, for a verification. A report includes all the rows, even those that are filtered out. */
  readonly report?: (() => Report) | undefined;
}

/** Exports the rows that are shown or, if the user chooses, only the selected rows. */
export async function exportTable(panel: Panel, table: TableItem): Promise<void> {
  const { result, subject } = table;
  const { shown, selected } = await table.pager.whenSorted();
  const { total } = table.rows;
  const marker = incompleteMarker(result);
  if (marker) {
    const detail = t(
      'The table has only {0}. The exported file will say that it is incomplete.',
      formatRowCount(total, total),
    );
    await confirm(t('This table is incomplete. Export it anyway?'), t('Export Anyway'), detail);
  }
  const choices = [
    { label: t('The selected rows'), description: formatRowCount(selected.length, total), indexes: selected },
    { label: t('All rows that are shown'), description: formatRowCount(shown.length, total), indexes: shown },
  ];
  const isAmbiguous = selected.length > 0 && selected.length < shown.length;
  const indexes = isAmbiguous ? (await choose(t('Export which rows?'), choices)).indexes : shown;
  await write(panel, {
    rows: table.rows.rowsAt(indexes),
    total,
    marker,
    algorithms: result.algorithms,
    folder: subject?.uri,
    placeOf: () => subject?.fileSystem,
    keepsNames: result.isOfArchive,
    report: result.purpose === 'verification' || result.purpose === 'selection' ? () => reportOf(table) : undefined,
  });
}

function reportOf({ result, freshness, rows, subject }: TableItem): Report {
  const paths = result.again?.uris.map((uri) => subject?.fileSystem.pathOf(vscode.Uri.parse(uri)) ?? uri);
  return reportOfTable(result, freshness, rows, paths ?? [result.title]);
}

/**
 * Asks which cards to export. They may be unrelated, so only the newest is preselected. Keyed results are never written
 * to a file.
 */
export async function chooseCards(all: readonly CardItem[]): Promise<CardItem[]> {
  const cards = all.filter(({ result }) => !result.isSecret);
  if (cards.length < 2) return cards;
  const items = cards.map((card, index) => ({
    label: escapeLabel(card.result.title),
    description: escapeLabel(card.result.subtitle),
    picked: index === 0,
    card,
  }));
  const picked = await vscode.window.showQuickPick(items, { title: t('Export which results?'), canPickMany: true });
  return picked?.length ? picked.map(({ card }) => card) : cancelCommand();
}

export async function exportCards(panel: Panel, cards: readonly CardItem[]): Promise<void> {
  if (cards.length === 0)
    throw new Error(t('There is nothing to export. Results that use a key are never written to a file.'));
  const files = cards.map(({ input }) => (input.isPlainFile ? input.subject : undefined));
  const near = cards.find(({ subject }) => subject)?.subject?.uri;
  await write(panel, {
    rows: cards.map(({ result, freshness }, index) => {
      const file = files[index];
      return rowOfCard(result, freshness, file?.fileSystem.pathOf(file.uri));
    }),
    total: cards.length,
    algorithms: unique(cards.flatMap(({ result, input }) => (input.isPlainFile ? result.algorithms : []))),
    folder:
      near && panel.fileSystems.isOnFileSystem(near) ? parentOf(near) : vscode.workspace.workspaceFolders?.[0]?.uri,
    placeOf: (index) => files[index]?.fileSystem,
  });
}

async function write(panel: Panel, what: Export): Promise<void> {
  const { rows, total, marker, folder, report } = what;
  if (rows.length === 0 && !report) throw new Error(t('No row is shown, so there is nothing to export.'));
  const title = t('Export {0} as', formatRowCount(rows.length, total));
  const { label, description, algorithm, format } = await choose<Choice>(title, [
    ...(report ? REPORT_FORMATS : []).map((format) => ({
      label: format.label(),
      description: `report.${format.extension}`,
      format,
    })),
    ...what.algorithms.map(requireAlgorithm).map((algorithm) => ({
      label: t('Checksum file: {0}', algorithm.label),
      description: conventionalName('gnu', algorithm),
      algorithm,
    })),
    { label: 'JSON', description: 'hashes.json' },
    { label: 'CSV', description: 'hashes.csv' },
  ]);
  const defaultUri = folder && vscode.Uri.joinPath(folder, description);
  const target = (await vscode.window.showSaveDialog({ title, ...(defaultUri && { defaultUri }) })) ?? cancelCommand();

  const fileSystem = panel.fileSystems.of(target);
  if (format && report) {
    const pieces = (reportFormatFor(baseName(target)) ?? format).write(report());
    await fileSystem.backend.disk.replace(fileSystem.pathOf(target), joinIntoPieces([...pieces]));
    panel.post({ type: 'notice', text: t('Wrote the report to {0}', baseName(target)) });
    return;
  }
  let lines: string[];
  let written = rows.length;
  if (algorithm) {
    lines = await checksumLines(what, algorithm, fileSystem, target);
    written = lines.length;
    if (marker) lines.unshift(`# ${marker.note ?? ''}\n`);
  } else {
    const all = marker ? [marker, ...rows] : rows;
    lines = label === 'JSON' ? asJson(all) : asCsv(all);
  }
  await fileSystem.backend.disk.replace(fileSystem.pathOf(target), joinIntoPieces(lines));
  panel.post({ type: 'notice', text: t('Exported {0} to {1}', formatRowCount(written, total), baseName(target)) });
}

/** Returns the lines of a new checksum file. The names are relative to that file, which does not list itself. */
async function checksumLines(
  what: Export,
  algorithm: Algorithm,
  fileSystem: FileSystemContext,
  target: vscode.Uri,
): Promise<string[]> {
  const { disk } = fileSystem.backend;
  const output = fileSystem.pathOf(target);
  const sameFiles = new SameFiles(disk);
  const files: ExportedRow[] = [];
  for (const [index, row] of what.rows.entries()) {
    if (row.path === undefined || what.placeOf(index) !== fileSystem) files.push({ ...row, digests: {} });
    else if (what.keepsNames) files.push(row);
    else if (!(await sameFiles.isSame(output, row.path)))
      files.push({ ...row, name: relativeName(disk.path, disk.path.dirname(output), row.path) });
  }
  const lines = asChecksumLines(files, algorithm, baseName(target));
  if (lines.length === 0)
    throw new Error(
      t(
        'Nothing was exported, because none of these rows has an up-to-date {0} hash of a whole file.',
        algorithm.label,
      ),
    );
  if (lines.length < files.length) {
    const count = formatCount(files.length - lines.length);
    showWarning(
      t(
        'Files not added to {0}: {1}. They have no up-to-date hash of the whole file. Hash them again, and then export.',
        baseName(target),
        count,
      ),
    );
  }
  return lines;
}
