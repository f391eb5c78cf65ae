import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import { findCompanions, verifyByCompanions } from '../../checksums/verifying/companion';
import { MAX_FILE_BYTES } from '../../checksums/reading/decode';
import { isChecksumFileName } from '../../checksums/reading/file-name';
import { actualOf, type Verdict } from '../../checksums/verifying/report';
import { joinNotes } from '../../common/text';
import { verdictOf } from '../../webview/card-verdict';
import { baseName, parentOf, unsavedNote } from '../documents';
import { announce } from '../messages';
import { describeFolder, inputFor } from '../panel/inputs';
import { checkedRow } from '../panel/rows';
import { askForDigest, targetFile } from '../pickers';
import type { Services } from '../services';
import { TONES, verifyChecksumFile } from './verify-checksum-file';

/** A program may pass the expected digest as the second argument. */
export async function verifyHash(services: Services, args: readonly unknown[]): Promise<Verdict> {
  const uri = await targetFile(args, t('Verify'));
  return verifyAgainst(
    services,
    uri,
    typeof args[1] === 'string' ? args[1] : await askForDigest(t('Verify {0}', baseName(uri))),
  );
}

/** Uses the checksum files beside a download that name it, and asks for a hash if there are none. */
export async function verifyDownload(services: Services, args: readonly unknown[]): Promise<Verdict | undefined> {
  const { places, panel, badges } = services;
  const uri = await targetFile(args, t('Verify'));
  const [place, name] = [places.of(uri), baseName(uri)];
  const path = place.pathOf(uri);
  const companions = places.hasFiles(uri)
    ? await findCompanions(place.backend, path, { largestList: MAX_FILE_BYTES })
    : [];
  if (companions.length === 0 && isChecksumFileName(name)) return (await verifyChecksumFile(services, [uri]))?.verdict;
  if (companions.length === 0)
    return verifyAgainst(services, uri, await askForDigest(t('No checksum file beside {0} names it', name)));

  const table = panel.addTable(parentOf(uri), name, describeFolder(uri), 'verification');
  const recorder = badges.begin(place);
  const outcome = await table.run((work) => verifyByCompanions(place.fresh(), companions, work));
  const verdict = outcome?.verdict ?? 'incomplete';
  recorder.record(path, verdict === 'incomplete' ? undefined : verdict === 'ok');
  recorder.dispose();
  if (!outcome) return verdict;

  const { row, notes } = outcome;
  const list = place.backend.disk.path.basename(outcome.path);
  const label = row?.algorithm.label ?? '';
  const text = {
    ok: t('OK: {0} matches its {1} in {2}.', name, label, list),
    failed: t('FAILED: {0} differs from its {1} in {2}.', name, label, list),
    incomplete: t('INCOMPLETE: {0} could not be checked against {1}.', name, list),
  }[verdict];
  const allNotes = [...notes, unsavedNote(uri) ?? []].flat();
  table.replaceRows(row ? [checkedRow(row)] : []);
  table.change({ banner: { tone: TONES[verdict], text }, notes: allNotes });
  if (row?.file && actualOf(row) !== undefined) services.recent.add([{ uri, hashed: row.file }]);
  conclude(services, verdict, joinNotes(text, ...allNotes) ?? '');
  return verdict;
}

async function verifyAgainst(services: Services, uri: vscode.Uri, expected: string): Promise<Verdict> {
  const { places, panel, badges } = services;
  const recorder = badges.begin(places.of(uri));
  const card = panel.addCard(await inputFor(places, uri), expected);
  const judgement = await card.complete();
  const banner = judgement ? verdictOf(card.state, judgement) : card.state.banner;
  const verdict = banner?.tone === 'good' ? 'ok' : banner?.tone === 'bad' ? 'failed' : 'incomplete';
  recorder.record(places.of(uri).pathOf(uri), verdict === 'incomplete' ? undefined : verdict === 'ok');
  recorder.dispose();
  if (banner && card.state.phase !== 'cancelled')
    conclude(services, verdict, joinNotes(`${baseName(uri)}: ${banner.text}`, ...card.state.notes) ?? '');
  return verdict;
}

function conclude({ inline, statusBar }: Services, verdict: Verdict, message: string): void {
  announce(verdict, message);
  inline.refresh();
  statusBar.refresh();
}
