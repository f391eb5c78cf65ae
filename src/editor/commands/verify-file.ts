import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import { formatsFor } from '../../checksums/embedded';
import { holdsLocalDigest } from '../../checksums/embedded/presence';
import { MAX_FILE_BYTES } from '../../checksums/reading/decode';
import { isChecksumFileName } from '../../checksums/reading/file-name';
import {
  companionsByContent,
  companionsOfDownload,
  sourceOf,
  verifyByCompanions,
  withOwnSignature,
  type DownloadVerdict,
} from '../../checksums/verifying/download';
import { actualOf, type Verdict } from '../../checksums/verifying/report';
import { isDownload } from '../../checksums/verifying/signed-download';
import { joinNotes } from '../../common/text';
import { compare } from '../../digests/comparison';
import { statIfPresent } from '../../engine/disk/disk';
import type { Backend } from '../../engine/engine';
import { compareAll } from '../../freshness/ledger';
import { markDownload } from '../../freshness/standing';
import { treeBeside, withoutTreeExtension } from '../../integrity/tree-files';
import { signaturesBeside } from '../../signatures/beside';
import { signatureOfFile } from '../../signatures/of-file';
import type { Digests } from '../../signatures/subject';
import { baseName, unsavedNote } from '../documents';
import type { Place } from '../engines/places';
import { loadList, whereIs } from '../inline/source';
import { alarm, type Work } from '../messages';
import type { CheckItem } from '../panel/check-item';
import { inputFor } from '../panel/inputs';
import { askForDigest, targetFile } from '../pickers';
import type { Services } from '../services';
import { locateDamageCommand } from './trees';
import { signedFileOr, verifyChecksumFile } from './verify-checksum-file';

const VERDICT_ON_DAMAGE = { intact: 'ok', damaged: 'failed', treeDamaged: 'failed', unknown: 'incomplete' } as const;

/** A program may pass the expected digest as the second argument. */
export async function verifyHash(services: Services, args: readonly unknown[]): Promise<Verdict> {
  const uri = await targetFile(args, t('Verify'));
  return verifyAgainst(
    services,
    uri,
    typeof args[1] === 'string' ? args[1] : await askForDigest(t('Verify {0}', baseName(uri))),
  );
}

/** Uses the checksum files and the signatures beside a download, and asks for a hash if there are none. */
export async function verifyDownload(services: Services, args: readonly unknown[]): Promise<Verdict | undefined> {
  const { places, panel, keys } = services;
  const uri = await signedFileOr(places, await targetFile(args, t('Verify')));
  const [place, name] = [places.of(uri), baseName(uri)];
  const [path, backend] = [place.pathOf(uri), place.fresh()];
  const ask = async (): Promise<Verdict> =>
    verifyAgainst(services, uri, await askForDigest(t('No checksum file beside {0} lists it', name)));
  if (!places.hasFiles(uri)) return ask();
  const info = await statIfPresent(backend.disk, path);
  if (!info) throw new Error(t('{0} is not here', name));
  if (info.kind === 'folder') return (await verifyChecksumFile(services, [uri]))?.verdict;
  const request = { trust: keys.trust, observe: (file: string) => place.ledger.observeList(file) };
  const nearby = await companionsOfDownload(backend, path, { ...request, largestList: MAX_FILE_BYTES });
  let { companions } = nearby;
  const isSigned = (await signaturesBeside(backend.disk, path)).length > 0;
  if (companions.length === 0 && (isSigned ? !(await isDownload(backend.disk, path, true)) : isChecksumFileName(name)))
    return (await verifyChecksumFile(services, [uri]))?.verdict;
  if (companions.length === 0 && !isSigned && (await holdsDigestsOfOthers(place, uri)))
    return (await verifyChecksumFile(services, [uri]))?.verdict;
  if (companions.length === 0 && !isSigned && (await isTreeOfFileHere(backend, path)))
    return VERDICT_ON_DAMAGE[(await locateDamageCommand(services, [uri]))?.verdict ?? 'unknown'];
  const mayBeListed = nearby.lists.some(({ list }) => list.entries.length > 0);
  if (companions.length === 0 && !mayBeListed && !isSigned) return ask();

  const item = panel.addCheck(uri);
  const judge = async (using: Backend, digests: Digests, work: Work): Promise<DownloadVerdict | undefined> => {
    const listed = await verifyByCompanions(using, companions, work);
    if (!isSigned) return listed;
    const state = await place.ledger.observe(path);
    return withOwnSignature(using, listed, await signatureOfFile(using, path, { ...request, ...work, digests }), state);
  };
  const outcome = await item.run(async (work) => {
    const unread: Digests = { get: () => undefined, set: (...known) => place.signedDigests.set(...known) };
    const found = await judge(backend, unread, work);
    if (found?.verdict === 'ok' || found?.verdict === 'failed' || companions.length > 0 || !mayBeListed) return found;
    item.change({ notes: [t('No checksum file here has this name, so its digest is being looked for under others.')] });
    companions = await companionsByContent(backend, nearby.lists, path, work);
    // The file has been read for this very request, so that reading answers.
    return judge(place.cached(), place.signedDigests, work);
  });
  // The closure below would hold on to their bytes.
  nearby.lists.length = 0;
  if (item.state.phase !== 'done') return 'incomplete';
  if (!outcome) {
    panel.remove(item);
    return ask();
  }
  if (isSigned || companions.length > 1 || outcome.signature?.signers.length)
    item.recheck = async () => {
      const again = await item.run((work) => judge(place.cached(), place.signedDigests, work));
      if (again) await show(services, item, uri, again);
    };
  else companions = [];
  return show(services, item, uri, outcome);
}

async function isTreeOfFileHere({ disk }: Backend, path: string): Promise<boolean> {
  const file = withoutTreeExtension(path);
  return file !== path && (await statIfPresent(disk, file))?.kind === 'file';
}

async function holdsDigestsOfOthers(place: Place, uri: vscode.Uri): Promise<boolean> {
  const [{ disk }, where] = [place.backend, whereIs(place, uri)];
  const { size } = await disk.stat(where.path);
  if (!formatsFor(disk.path, where.path).some(({ largestUnasked }) => size <= largestUnasked)) return false;
  return holdsLocalDigest(disk, (await loadList(place, uri, { isUninvited: true })).list, where);
}

async function show(services: Services, item: CheckItem, uri: vscode.Uri, outcome: DownloadVerdict): Promise<Verdict> {
  const [place, name, { verdict, row, basis, signature }] = [services.places.of(uri), baseName(uri), outcome];
  const listName = sourceOf(outcome);
  const hasTree = row?.status === 'mismatch' && (await treeBeside(place.backend.disk, place.pathOf(uri))) !== undefined;
  await compareAll(basis);
  const isListUnsaved = !outcome.isInName && unsavedNote(place.uriOf(outcome.path)) !== undefined;
  const listNote = !isListUnsaved ? undefined : t('{0} has unsaved changes; it was read as it is on disk.', listName);
  item.change({ hasTree });
  item.conclude(outcome, listName, joinNotes(unsavedNote(uri), listNote));
  markDownload(place.ledger, outcome, place.pathOf(uri));
  if (row?.file && actualOf(row) !== undefined) services.recent.add([{ uri, hashed: row.file }]);
  return conclude(
    services,
    item.state.isStale && verdict === 'ok' ? 'incomplete' : verdict,
    signature?.status === 'bad' && row?.status !== 'mismatch'
      ? t('{0} has a bad signature.', signature.subject ?? name)
      : outcome.isInName
        ? t('{0} differs from {1}.', name, listName)
        : t('{0} differs from its checksum in {1}.', name, listName),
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
