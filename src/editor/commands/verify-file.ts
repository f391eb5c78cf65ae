import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import { formatsFor } from '../../checksums/embedded';
import { holdsLocalDigest } from '../../checksums/embedded/presence';
import { isChecksumFileName } from '../../checksums/reading/file-name';
import type { Entry } from '../../checksums/reading/list';
import { joinNotes } from '../../common/text';
import type { KnownDigests } from '../../digests/judge';
import { statIfPresent } from '../../engine/disk/disk';
import type { Backend } from '../../engine/engine';
import { compareAll } from '../../freshness/ledger';
import { markFile } from '../../freshness/marking';
import { treeBeside, withoutTreeExtension } from '../../integrity/tree-files';
import { viewOfFile } from '../../present/file';
import { signaturesBeside } from '../../signatures/beside';
import type { Digests } from '../../signatures/subject';
import { actualOf, asOfNow, DEFAULT_POLICY, doneOf, isDownload, lookBeside, verify } from '../../verify';
import type { FileOutcome, VerdictWord } from '../../verify';
import { baseName, unsavedNote } from '../documents';
import type { Place } from '../engines/places';
import { hostOn, policyAt, targetAt, whereIs } from '../inline/source';
import { alarm } from '../messages';
import type { CheckItem } from '../panel/check-item';
import { inputFor } from '../panel/inputs';
import { askForDigest, targetFile } from '../pickers';
import type { Services } from '../services';
import { locateDamageCommand } from './trees';
import { signedFileOr, verifyChecksumFile } from './verify-checksum-file';

const VERDICT_ON_DAMAGE = { intact: 'ok', damaged: 'failed', treeDamaged: 'failed', unknown: 'incomplete' } as const;

/** A program may pass the expected digest as the second argument. */
export async function verifyHash(services: Services, args: readonly unknown[]): Promise<VerdictWord> {
  const uri = await targetFile(args, t('Verify'));
  return verifyAgainst(
    services,
    uri,
    typeof args[1] === 'string' ? args[1] : await askForDigest(t('Verify {0}', baseName(uri))),
  );
}

/** Uses the checksum files and the signatures beside a download, and asks for a hash if there are none. */
export async function verifyDownload(services: Services, args: readonly unknown[]): Promise<VerdictWord | undefined> {
  const { places, panel, keys } = services;
  const uri = await signedFileOr(places, await targetFile(args, t('Verify')));
  const place = places.of(uri);
  const name = baseName(uri);
  const path = place.pathOf(uri);
  const { disk } = place.backend;
  const ask = async (): Promise<VerdictWord> =>
    verifyAgainst(services, uri, await askForDigest(t('No checksum file beside {0} lists it', name)));
  if (!places.hasFiles(uri)) return ask();
  const info = await statIfPresent(disk, path);
  if (!info) throw new Error(t('{0} is not here', name));
  if (info.kind === 'folder') return (await verifyChecksumFile(services, [uri]))?.verdict;

  const policy = { ...DEFAULT_POLICY, trust: keys.trust };
  const { isListed, mayBeListed } = await lookBeside(place.backend, path, policy);
  const isSigned = (await signaturesBeside(disk, path)).length > 0;
  if (!isListed) {
    const isChecksumFile = isSigned
      ? !(await isDownload(disk, path, true))
      : isChecksumFileName(name) || (await holdsDigestsOfOthers(place, uri));
    if (isChecksumFile) return (await verifyChecksumFile(services, [uri]))?.verdict;
    if (!isSigned && (await isTreeOfFileHere(place.backend, path)))
      return VERDICT_ON_DAMAGE[(await locateDamageCommand(services, [uri]))?.verdict ?? 'unknown'];
    if (!isSigned && !mayBeListed) return ask();
  }

  const item = panel.addCheck(uri);
  const onSearchByContent = (): void => {
    item.change({ notes: [t('No checksum file here has this name, so its digest is being looked for under others.')] });
  };
  const run = (backend: Backend, digests: Digests): Promise<FileOutcome | undefined> =>
    item.run((work) =>
      verify({ ...hostOn(place, backend), digests }, { kind: 'file', path }, policy, { ...work, onSearchByContent }),
    );
  // The user asked, so the file is read. What that finds is kept for when a key is confirmed.
  const outcome = await run(place.fresh(), {
    get: () => undefined,
    set: (...known) => place.signedDigests.set(...known),
  });
  if (!outcome) return 'incomplete';
  const view = viewOfFile(outcome);
  if (view.decidedBy === 'nothing' && view.notes.length === 0) {
    panel.remove(item);
    return ask();
  }
  if (isSigned || doneOf(outcome.evidence.sources).some(({ signature }) => signature.signers.length > 0))
    item.recheck = async () => {
      const again = await run(place.cached(), place.signedDigests);
      if (again) await show(services, item, uri, again);
    };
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
  const target = { ...(await targetAt(place, uri)), isUninvited: true, select: (): Entry[] => [] };
  const { report } = (await verify(place.backend, target, policyAt(place, uri))).evidence;
  return holdsLocalDigest(disk, report.list, where);
}

async function show(services: Services, item: CheckItem, uri: vscode.Uri, outcome: FileOutcome): Promise<VerdictWord> {
  const place = services.places.of(uri);
  const name = baseName(uri);
  const view = viewOfFile(outcome);
  const { row, signature, sourceName, decidedBy, path } = view;
  const { dependencies } = outcome.evidence;
  const hasTree = row?.status === 'mismatch' && (await treeBeside(place.backend.disk, place.pathOf(uri))) !== undefined;
  await compareAll(dependencies);
  const isListUnsaved =
    decidedBy === 'checksumFile' && path !== undefined && unsavedNote(place.uriOf(path)) !== undefined;
  const listNote = isListUnsaved ? t('{0} has unsaved changes; it was read as it is on disk.', sourceName) : undefined;
  item.change({ hasTree });
  item.conclude(view, dependencies, joinNotes(unsavedNote(uri), listNote));
  markFile(place.ledger, outcome);
  if (row?.file && actualOf(row) !== undefined) services.recent.add([{ uri, hashed: row.file }]);

  const { verdict } = asOfNow(outcome);
  if (row?.status !== 'mismatch')
    return conclude(services, verdict, t('{0} has a bad signature.', signature.subject ?? name));
  if (decidedBy === 'crcInName') return conclude(services, verdict, t('{0} differs from {1}.', name, sourceName));
  return conclude(services, verdict, t('{0} differs from its checksum in {1}.', name, sourceName));
}

async function verifyAgainst(services: Services, uri: vscode.Uri, hash: string): Promise<VerdictWord> {
  const { places, panel } = services;
  const place = places.of(uri);
  const card = panel.addCard(await inputFor(places, uri), hash);
  card.change({ isVerification: true });
  const judgement = await card.complete();
  // The card has read the file. It has no digest for an algorithm that it gives a reason for.
  const { digests, reasons, size, expected } = card.state;
  const known: KnownDigests = Object.fromEntries(Object.entries(digests).filter(([id]) => reasons[id] === undefined));
  const target = {
    kind: 'givenHash',
    hash: expected,
    size,
    read: () => Promise.resolve(known),
    dependencies: card.basis,
  } as const;
  const isCheckable = judgement !== undefined && judgement.outcome !== 'invalid' && !card.state.isStale;
  const verdict = isCheckable ? (await verify(place.backend, target, DEFAULT_POLICY)).verdict : 'incomplete';
  for (const file of card.basis)
    place.ledger.mark(file, verdict === 'incomplete' ? undefined : verdict === 'ok', [], card);
  return conclude(services, verdict, t('{0} differs from the hash that you gave.', baseName(uri)));
}

/** A notification cannot be withdrawn, so a pass is told in the panel alone. */
function conclude({ inline, statusBar }: Services, verdict: VerdictWord, ifFailed: string): VerdictWord {
  if (verdict === 'failed') alarm(ifFailed);
  inline.refresh();
  statusBar.refresh();
  return verdict;
}
