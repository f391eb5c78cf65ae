import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { auditFolder, summarizeAudit } from '../../checksums/verifying/audit';
import { isChecksumFileName } from '../../checksums/reading/file-name';
import {
  describeFormat,
  summarize,
  type Report,
  type Row as Checked,
  type Verdict,
} from '../../checksums/verifying/report';
import { toPublic, type PublicReport } from '../../checksums/verifying/public-report';
import { verifyChecksums } from '../../checksums/verifying/verify';
import { Pacer } from '../../common/pace';
import type { Row, Tone } from '../../webview/messages';
import { baseName, isSameUri, openDocument, parentOf, unsavedFiles, unsavedNote } from '../documents';
import { chooseBaseFor, loadList, offerOfBase, whereIs } from '../inline/source';
import { announce, inBackground, type Work } from '../messages';
import { describeFolder } from '../panel/inputs';
import { auditRows, checkedRow, problemRow } from '../panel/rows';
import { TableItem } from '../panel/table-item';
import { targetFile } from '../pickers';
import type { Services } from '../services';
import { setting } from '../settings';

/** A caller gets the entries only up to this many, since building them takes a while and the palette has no use for them. */
const MOST_RETURNED_ENTRIES = 5000;

export const TONES: Record<Verdict, Tone> = { ok: 'good', failed: 'bad', incomplete: 'warning' };

export function verifyChecksumFile(services: Services, args: readonly unknown[]): Promise<PublicReport | undefined> {
  return verifyIntoPanel(services, args, false);
}

export function auditChecksumFile(services: Services, args: readonly unknown[]): Promise<PublicReport | undefined> {
  return verifyIntoPanel(services, args, true);
}

export async function verifyInline({ inline, statusBar }: Services, [uri]: readonly unknown[]): Promise<void> {
  if (!(uri instanceof vscode.Uri)) return;
  await inline.checkOf(uri)?.run(true);
  inline.refresh(uri);
  statusBar.refresh();
}

/** Looks an open list's names up in another folder from now on. */
export async function useBase(services: Services, [uri, folder]: readonly unknown[]): Promise<void> {
  if (!(uri instanceof vscode.Uri) || typeof folder !== 'string') return;
  chooseBaseFor(services.places.of(uri), uri, folder);
  await verifyInline(services, [uri]);
}

export async function targetChecksumFile(
  { inline, places }: Services,
  args: readonly unknown[],
  openLabel: string,
): Promise<vscode.Uri> {
  const uri = await targetFile(
    args,
    openLabel,
    (active) =>
      places.hasFiles(active) &&
      (isChecksumFileName(baseName(active)) || inline.checkOf(active) !== undefined || holdsDigest(active)),
  );
  if (!places.hasFiles(uri)) throw new Error(t('Save the checksum file first: its names are relative to its folder.'));
  return uri;
}

function holdsDigest(uri: vscode.Uri): boolean {
  const document = openDocument(uri);
  const lines = Array.from(
    { length: Math.min(document?.lineCount ?? 0, 40) },
    (_, line) => document?.lineAt(line).text.slice(0, 1000) ?? '',
  );
  return lines.some((line) => /[0-9a-f]{32}|\s[0-9a-f]{8}$/i.test(line));
}

async function verifyIntoPanel(
  services: Services,
  args: readonly unknown[],
  isAudit: boolean,
): Promise<PublicReport | undefined> {
  const { panel } = services;
  const uri = await targetChecksumFile(services, args, isAudit ? t('Audit') : t('Verify'));
  const title = isAudit ? t('Audit of {0}', baseName(uri)) : baseName(uri);
  // An older verdict on the same list must not stay in view beside the new one.
  for (const old of panel.items)
    if (old instanceof TableItem && old.state.title === title && isSameUri(old.uri, parentOf(uri))) panel.remove(old);
  const table = panel.addTable(parentOf(uri), title, describeFolder(uri), 'verification');
  const run = async (): Promise<PublicReport | undefined> => {
    table.change({ banner: undefined, canRerun: true });
    const outcome = await table.run((work) => fillTable(services, table, uri, isAudit, work));
    if (!outcome) return undefined;
    const { report, verdict, summary } = outcome;
    const word = { ok: t('OK'), failed: t('FAILED'), incomplete: t('INCOMPLETE') }[verdict];
    table.change({ banner: { tone: TONES[verdict], text: `${word}: ${summary}` } });
    const offer = offerOfBase(services.places.of(uri), uri, report);
    const accept = (folder: string): void => {
      chooseBaseFor(services.places.of(uri), uri, folder);
      inBackground(verifyIntoPanel(services, [uri], isAudit));
    };
    const message = `${title}: ${word}: ${[`${summary}.`, ...report.notes].join(' ')}`;
    announce(verdict, message, offer && { title: offer.title, run: () => accept(offer.folder) });
    return { ...toPublic({ ...report, rows: report.rows.slice(0, MOST_RETURNED_ENTRIES) }), verdict, summary };
  };
  table.rerun = run;
  return run();
}

async function fillTable(
  { places, badges, inline, statusBar }: Services,
  table: TableItem,
  uri: vscode.Uri,
  isAudit: boolean,
  work: Work,
): Promise<{ report: Report; verdict: Verdict; summary: string }> {
  const place = places.of(uri);
  const [where, backend, document] = [whereIs(place, uri), place.fresh(), openDocument(uri)];
  const [version, unsaved] = [document?.version, unsavedFiles()];
  const list = await loadList(place, uri, work.signal);
  const problems = list.problems.map((problem) => problemRow(where.path, baseName(uri), problem));
  const toRow = (row: Checked): Row =>
    checkedRow(row, unsaved.size > 0 && row.file ? unsavedNote(place.uriOf(row.path), unsaved) : undefined);
  const edited = document?.isDirty ? t('This is the list as it stands in the editor, with unsaved changes.') : [];
  const showNotes = (notes: readonly string[]): void => {
    table.change({ notes: [...notes, edited, describeFormat(list) ?? []].flat() });
  };
  showNotes(list.notes);
  table.replaceRows([...problems]);

  const recorder = badges.begin(place);
  const onFile = (rows: readonly Checked[]): void => {
    for (const row of rows) table.add(toRow(row));
    recorder.recordRows(rows);
  };
  const report = await verifyChecksums(backend, list, { ...where, ...work, onFile }).finally(() => {
    recorder.dispose();
  });
  showNotes(report.notes);
  const audit =
    isAudit && list.entries.length > 0
      ? await auditFolder(backend, report, {
          ...where,
          signal: work.signal,
          honourGitignore: setting('honourGitignore'),
        })
      : undefined;
  // Both the notes on mismatches and the moves are known only at the end.
  if (audit ?? report.counts.mismatch > 0) {
    const [rows, moved] = [[...problems], new Set(audit?.moves.flatMap(({ rows }) => rows))];
    await new Pacer(work.signal).each(report.rows, (row) => moved.has(row) || rows.push(toRow(row)));
    table.replaceRows(audit ? rows.concat(auditRows(backend.disk.path, report.base.folder, audit)) : rows);
  }

  if (document && version !== undefined && !document.isClosed && list.entries.length > 0)
    await inline.attach(document).adopt(report, version);
  inline.refresh(uri);
  statusBar.refresh();
  return { report, verdict: (audit ?? report).verdict, summary: audit ? summarizeAudit(audit) : summarize(report) };
}
