import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import { MAX_FILE_BYTES } from '../../checksums/reading/decode';
import { isChecksumFileName } from '../../checksums/reading/file-name';
import { companionsByContent, companionsOfDownload, verifyByCompanions } from '../../checksums/verifying/download';
import { actualOf, type Verdict } from '../../checksums/verifying/report';
import { joinNotes } from '../../common/text';
import { compare } from '../../digests/comparison';
import { statIfPresent } from '../../engine/disk/disk';
import { compareAll } from '../../freshness/ledger';
import { markDownload } from '../../freshness/standing';
import { baseName, unsavedNote } from '../documents';
import { alarm } from '../messages';
import { inputFor } from '../panel/inputs';
import { askForDigest, targetFile } from '../pickers';
import type { Services } from '../services';
import { verifyChecksumFile } from './verify-checksum-file';

/** A program may pass the expected digest as the second argument. */
export async function verifyHash(services: Services, args: readonly unknown[]): Promise<Verdict> {
  const uri = await targetFile(args, t('Verify'));
  return verifyAgainst(
    services,
    uri,
    typeof args[1] === 'string' ? args[1] : await askForDigest(t('Verify {0}', baseName(uri))),
  );
}

/** Uses the checksum files beside a download that list it, and asks for a hash if there are none. */
export async function verifyDownload(services: Services, args: readonly unknown[]): Promise<Verdict | undefined> {
  const { places, panel, recent } = services;
  const uri = await targetFile(args, t('Verify'));
  const [place, name] = [places.of(uri), baseName(uri)];
  const [path, backend] = [place.pathOf(uri), place.fresh()];
  const ask = async (): Promise<Verdict> =>
    verifyAgainst(services, uri, await askForDigest(t('No checksum file beside {0} lists it', name)));
  if (!places.hasFiles(uri)) return ask();
  if (!(await statIfPresent(backend.disk, path))) throw new Error(t('{0} is not here', name));
  const { companions, lists } = await companionsOfDownload(backend, path, {
    largestList: MAX_FILE_BYTES,
    observe: (list) => place.ledger.observeList(list),
  });
  if (companions.length === 0 && isChecksumFileName(name)) return (await verifyChecksumFile(services, [uri]))?.verdict;
  if (companions.length === 0 && lists.every(({ list }) => list.entries.length === 0)) return ask();

  const item = panel.addCheck(uri);
  const outcome = await item.run(async (work) => {
    if (companions.length > 0) return verifyByCompanions(backend, companions, work);
    item.change({ notes: [t('No checksum file here has this name, so its digest is being looked for under others.')] });
    const byContent = await companionsByContent(backend, lists, path, work);
    // The file has been read for this very request, so that reading answers.
    return verifyByCompanions(place.cached(), byContent, work);
  });
  if (item.state.phase !== 'done') return 'incomplete';
  if (!outcome) {
    panel.remove(item);
    return ask();
  }

  const { verdict, row, basis } = outcome;
  const listName = backend.disk.path.basename(outcome.path);
  await compareAll(basis);
  const listNote =
    unsavedNote(place.uriOf(outcome.path)) && t('{0} has unsaved changes; it was read as it is on disk.', listName);
  item.conclude(outcome, listName, joinNotes(unsavedNote(uri), listNote));
  markDownload(place.ledger, outcome);
  if (row?.file && actualOf(row) !== undefined) recent.add([{ uri, hashed: row.file }]);
  return conclude(
    services,
    item.state.isStale && verdict === 'ok' ? 'incomplete' : verdict,
    t('{0} differs from its checksum in {1}.', name, listName),
  );
}

async function verifyAgainst(services: Services, uri: vscode.Uri, expected: string): Promise<Verdict> {
  const { places, panel } = services;
  const card = panel.addCard(await inputFor(places, uri), expected);
  card.change({ isVerification: true });
  const judgement = await card.complete();
  const state = judgement && compare(card.state, judgement).state;
  const verdict = state === 'matches' ? 'ok' : state === 'differs' ? 'failed' : 'incomplete';
  for (const file of card.basis)
    places.of(uri).ledger.mark(file, verdict === 'incomplete' ? undefined : verdict === 'ok', [], card);
  return conclude(services, verdict, t('{0} differs from the hash that you gave.', baseName(uri)));
}

/** A notification cannot be withdrawn, so a pass is told in the panel alone. */
function conclude({ inline, statusBar }: Services, verdict: Verdict, ifFailed: string): Verdict {
  if (verdict === 'failed') alarm(ifFailed);
  inline.refresh();
  statusBar.refresh();
  return verdict;
}
