import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { formatsFor } from '../../checksums/embedded';
import { BAG_DECLARATION, declarationOr } from '../../checksums/embedded/bag-files';
import { listsIn } from '../../checksums/finding/lists-in';
import { isChecksumFileName } from '../../checksums/reading/file-name';
import type { ChecksumList } from '../../checksums/reading/list';
import { giveWay, Pacer } from '../../common/pace';
import { statIfPresent } from '../../engine/disk/disk';
import type { Backend } from '../../engine/engine';
import { describeLeftOut, namesLeftOut } from '../../engine/filter';
import { verifyAndMark } from '../../freshness/marking';
import { headlineOf, type Headline } from '../../present/headline';
import { toPublic, type PublicReport } from '../../present/json';
import { describeCorruption, describeFormat, withoutMoves } from '../../present/summary';
import type { Signature } from '../../signatures/signature';
import {
  asOfNow,
  requireRead,
  signedBy,
  withoutAudit,
  type AuditPolicy,
  type ChecksumFileOutcome,
  type Row as Checked,
} from '../../verify';
import type { Row, Tone } from '../../webview/messages';
import { baseName, isSameUri, openDocument, parentOf, unsavedFiles, unsavedNote } from '../documents';
import type { Place, Places } from '../engines/places';
import { chooseBaseFor, hostOn, offerOfBase, policyAt, targetAt } from '../inline/source';
import { backOut, inBackground, inertLabel, inform, type Work } from '../messages';
import { describeFolder } from '../panel/inputs';
import { auditRows, checkedRow, problemRow } from '../panel/rows';
import { TableItem } from '../panel/table-item';
import { choose, targetFile } from '../pickers';
import type { Services } from '../services';
import { chosenFilter, setting } from '../settings';

/** A caller gets the entries only up to this many, since building them takes a while and the palette has no use for them. */
const MOST_RETURNED_ENTRIES = 5000;

const TONES: Record<Headline['gist'], Tone> = {
  matches: 'good',
  differs: 'bad',
  changed: 'warning',
  unsure: 'warning',
  open: 'quiet',
};

interface Filled {
  readonly found: ChecksumFileOutcome;
  /** The same, decided again if a file changed during the run. */
  readonly latest: ChecksumFileOutcome;
}

export function verifyChecksumFile(services: Services, args: readonly unknown[]): Promise<PublicReport | undefined> {
  return verifyIntoPanel(services, args, false);
}

export function auditChecksumFile(services: Services, args: readonly unknown[]): Promise<PublicReport | undefined> {
  return verifyIntoPanel(services, args, true);
}

/** From one of its manifests. */
export async function verifyBag(services: Services, [uri]: readonly unknown[]): Promise<void> {
  if (uri instanceof vscode.Uri)
    await verifyChecksumFile(services, [vscode.Uri.joinPath(parentOf(uri), BAG_DECLARATION)]);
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
      (isChecksumFileName(baseName(active)) ||
        inline.checkOf(active) !== undefined ||
        holdsDigest(active) ||
        formatsFor(places.of(active).backend.disk.path, places.of(active).pathOf(active)).length > 0),
  );
  if (!places.hasFiles(uri)) throw new Error(t('Save the checksum file first: its names are relative to its folder.'));
  const place = places.of(uri);
  const path = await declarationOr(place.backend.disk, place.pathOf(uri));
  if (path !== place.pathOf(uri)) return place.uriOf(path);
  return (await statIfPresent(place.backend.disk, path))?.kind === 'folder' ? chooseListIn(place, uri) : uri;
}

async function chooseListIn(place: Place, folder: vscode.Uri): Promise<vscode.Uri> {
  const lists = (await listsIn(place.backend.disk, place.pathOf(folder))).map((path) => place.uriOf(path));
  if (lists.length > 1) {
    const items = lists.map((uri) => ({ label: inertLabel(baseName(uri)), uri }));
    return (await choose(t('Which checksum file?'), items)).uri;
  }
  if (lists[0]) return lists[0];
  inform(t('There is no checksum file in {0}.', baseName(folder)), {
    title: t('Create Checksum File'),
    run: () => inBackground(vscode.commands.executeCommand('hashwright.createChecksumFile', folder)),
  });
  return backOut();
}

/** A detached signature stands for the file that it signs. */
export async function signedFileOr(places: Places, uri: vscode.Uri): Promise<vscode.Uri> {
  if (!places.hasFiles(uri)) return uri;
  const place = places.of(uri);
  const subject = await signedBy(place.backend.disk, place.pathOf(uri));
  return subject === undefined ? uri : place.uriOf(subject);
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
  const { panel, places } = services;
  const uri = await signedFileOr(places, await targetChecksumFile(services, args, isAudit ? t('Audit') : t('Verify')));
  const place = places.of(uri);
  const title = isAudit ? t('Audit of {0}', baseName(uri)) : baseName(uri);
  // An older verdict on the same list must not stay in view beside the new one.
  for (const old of panel.items)
    if (old instanceof TableItem && old.state.title === title && isSameUri(old.uri, parentOf(uri))) panel.remove(old);
  const table = panel.addTable(parentOf(uri), title, describeFolder(uri), 'verification');
  const command = isAudit ? 'hashwright.auditChecksumFile' : 'hashwright.verifyChecksumFile';
  table.change({ canRerun: true, again: { command, uri: uri.toString() } });
  const fill = async (backend: Backend): Promise<Filled | undefined> => {
    const outcome = await table.run((work) => fillTable(services, table, { uri, isAudit, backend }, work));
    if (!outcome) return undefined;
    // The banner is of what was found. The panel holds it back for as long as any of that is withdrawn.
    const { gist, text } = headlineOf(outcome.found);
    table.change({ banner: { tone: TONES[gist], text } });
    if (table.signed) table.recheck = () => fill(place.cached());
    return outcome;
  };
  const outcome = await fill(place.fresh());
  if (!outcome) return undefined;
  const { latest } = outcome;
  const { report } = latest.evidence;

  const other = offerOfBase(place, uri, report);
  if (other && latest.verdict !== 'ok') {
    inform(`${title}: ${report.notes.join(' ')}`, {
      title: other.title,
      run() {
        chooseBaseFor(place, uri, other.folder);
        inBackground(verifyIntoPanel(services, [uri], isAudit));
      },
    });
  }
  return toPublic(latest, MOST_RETURNED_ENTRIES);
}

/** By the user's settings. */
export function auditPolicy(place: Place): AuditPolicy {
  return {
    purpose: 'report',
    honourGitignore: setting('honourGitignore'),
    filter: chosenFilter(place.backend.disk.path),
  };
}

async function fillTable(
  { places, keys, inline, statusBar }: Services,
  table: TableItem,
  { uri, isAudit, backend }: { uri: vscode.Uri; isAudit: boolean; backend: Backend },
  work: Work,
): Promise<Filled> {
  const place = places.of(uri);
  const rules = backend.disk.path;
  const document = openDocument(uri);
  const version = document?.version;
  const unsaved = unsavedFiles();
  const target = await targetAt(place, uri);
  const problemsOf = ({ problems, embedding }: ChecksumList): Row[] =>
    problems.map((problem) => problemRow(place.pathOf(uri), baseName(uri), problem, embedding));
  const toRow = (row: Checked): Row =>
    table.resting(
      checkedRow(row, unsaved.size > 0 && row.file ? unsavedNote(place.uriOf(row.path), unsaved) : undefined),
      row.file?.state,
    );
  const edited = document?.isDirty ? t('This is the list as it stands in the editor, with unsaved changes.') : [];
  const showNotes = (list: ChecksumList, notes: readonly string[]): void => {
    table.change({ notes: [...notes, edited, describeFormat(list) ?? []].flat() });
  };
  const onLoaded = (list: ChecksumList, signature: Signature): void => {
    showNotes(list, list.notes);
    table.showSignature(uri, signature);
    table.replaceRows(problemsOf(list));
    table.restOn([target.state, ...(signature.basis ?? []), ...(list.embedding?.basis ?? [])]);
  };
  const onFile = (rows: readonly Checked[]): void => {
    for (const row of rows) table.add(toRow(row));
  };
  const policy = policyAt(place, uri, { trust: keys.trust, audit: isAudit ? auditPolicy(place) : undefined });
  const found = requireRead(
    await verifyAndMark(hostOn(place, backend), place.ledger, target, policy, { ...work, onLoaded, onFile }),
  );

  const { report, dependencies } = found.evidence;
  const { list, audit, base, possibleCorruption = [] } = report;
  const leftOut = describeLeftOut(namesLeftOut(rules, base.folder, audit?.leftOut ?? []));
  showNotes(list, [...report.notes, ...leftOut, ...describeCorruption(possibleCorruption.map(({ name }) => name))]);
  // Both the notes on mismatches and the moves are known only at the end.
  if (audit ?? report.counts.mismatch > 0) {
    const rows = problemsOf(list);
    await new Pacer(work.signal).each(withoutMoves(report).rows, (row) => rows.push(toRow(row)));
    table.replaceRows(audit ? rows.concat(auditRows(rules, base.folder, audit)) : rows);
  }

  await giveWay();
  table.restOn([target.state, ...dependencies]);
  await giveWay();
  // An audit can take long enough for more to change.
  if (audit) await table.compare(work.signal);

  // The open document shows the results of its own lines, without what an audit adds.
  if (document && version !== undefined && !document.isClosed && list.entries.length > 0)
    await inline.attach(document).adopt(withoutAudit(found), version, target.state);
  inline.refresh(uri);
  statusBar.refresh();
  return { found, latest: asOfNow(found, target.state) };
}
