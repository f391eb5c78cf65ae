import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import { formatsFor } from '../../checksums/embedded';
import { holdsLocalDigest } from '../../checksums/embedded/presence';
import { isChecksumFileName } from '../../checksums/reading/file-name';
import { statIfPresent } from '../../engine/disk/disk';
import type { Backend } from '../../engine/engine';
import { compareAll } from '../../freshness/ledger';
import { markFile } from '../../freshness/marking';
import { treeBeside, withoutTreeExtension } from '../../integrity/tree-files';
import { viewOfFile } from '../../present/file';
import { checkResultOf } from '../../present/panel/check';
import type { Check } from '../../present/panel/result';
import { signaturesBeside } from '../../signatures/beside';
import type { Digests } from '../../signatures/subject';
import { actualOf, asOfNow, DEFAULT_POLICY, doneOf, isDownload, lookBeside, verify, selectNothing } from '../../verify';
import type { FileOutcome, Sink, VerdictWord } from '../../verify';
import { baseName, unsavedNote } from '../documents';
import type { Place } from '../engines/places';
import { hostOn, policyAt, targetAt, whereIs } from '../inline/source';
import { alarm } from '../messages';
import { again } from '../panel/again';
import { describeFolder, inputFor } from '../panel/inputs';
import type { PanelItem } from '../panel/item';
import { askForDigest, targetFile } from '../pickers';
import type { Services } from '../services';
import { locateDamageCommand } from './trees';
import { verifyChecksumFile } from './verify-checksum-file';

const VERDICT_ON_DAMAGE = { intact: 'ok', damaged: 'failed', treeDamaged: 'failed', unknown: 'incomplete' } as const;

/** A program may pass the expected hash as the second argument. */
export async function verifyHash(services: Services, args: readonly unknown[]): Promise<VerdictWord> {
  const uri = await targetFile(args, t('Verify'));
  const hash = typeof args[1] === 'string' ? args[1] : await askForDigest(t('Verify {0}', baseName(uri)));
  return verifyAgainst(services, uri, hash);
}

/** Uses the checksum files and the signatures beside a download, and asks for a hash if there are none. */
export async function verifyOne(services: Services, uri: vscode.Uri): Promise<VerdictWord | undefined> {
  const { places, panel } = services;
  const name = baseName(uri);
  const ask = async (): Promise<VerdictWord> =>
    verifyAgainst(services, uri, await askForDigest(t('No checksum file beside {0} lists it', name)));
  const kind = places.hasFiles(uri) ? await kindOf(services, uri) : 'unlisted';
  if (kind === 'unlisted') return ask();
  if (kind === 'folder' || kind === 'checksumFile') return (await verifyChecksumFile(services, [uri]))?.verdict;
  if (kind === 'tree') return VERDICT_ON_DAMAGE[(await locateDamageCommand(services, [uri]))?.verdict ?? 'unknown'];

  const item = panel.addCheck({ uri, title: name, subtitle: describeFolder(uri), again: again('verify', [uri]) });
  const onSearchByContent = (): void => {
    item.change({ notes: [t('No checksum file here lists this name. Looking for its hash under other names…')] });
  };
  const run = (mayUseCache: boolean): Promise<FileOutcome | undefined> =>
    item.run(async (work) => {
      const outcome = await verifyFile(services, uri, { ...work, onSearchByContent }, mayUseCache);
      await show(services, item, uri, outcome);
      return outcome;
    });
  const outcome = await run(false);
  if (!outcome) return 'incomplete';
  const view = viewOfFile(outcome);
  if (view.decidedBy === 'nothing' && view.notes.length === 0) {
    panel.remove(item);
    return ask();
  }
  const signatures = [...doneOf(outcome.evidence.sources).map(({ signature }) => signature), view.signature];
  if (signatures.some(({ signers }) => signers.length > 0)) item.recheck = () => run(true);
  return conclude(services, name, asOfNow(outcome).verdict);
}

/** What Verify takes a file or folder for. */
export async function kindOf(
  { places, keys }: Services,
  uri: vscode.Uri,
): Promise<'folder' | 'checksumFile' | 'tree' | 'file' | 'unlisted'> {
  const place = places.of(uri);
  const path = place.pathOf(uri);
  const { disk } = place.backend;
  const info = await statIfPresent(disk, path);
  if (!info) throw new Error(t('{0} is missing', baseName(uri)));
  if (info.kind === 'folder') return 'folder';

  const { isListed, mayBeListed } = await lookBeside(place.backend, path, { ...DEFAULT_POLICY, trust: keys.trust });
  if (isListed) return 'file';
  if ((await signaturesBeside(disk, path)).length > 0)
    return (await isDownload(disk, path, true)) ? 'file' : 'checksumFile';
  if (isChecksumFileName(baseName(uri)) || (await holdsDigestsOfOthers(place, uri))) return 'checksumFile';
  if (await isTreeOfFileHere(place.backend, path)) return 'tree';
  return mayBeListed ? 'file' : 'unlisted';
}

/** Verifies one file, and marks it in the Explorer. The cache is only for checking again after a key has changed. */
export async function verifyFile(
  { places, keys }: Services,
  uri: vscode.Uri,
  sink: Sink,
  mayUseCache = false,
): Promise<FileOutcome> {
  const place = places.of(uri);
  const recording: Digests = { get: () => undefined, set: (...known) => place.signedDigests.set(...known) };
  const host = mayUseCache
    ? { ...hostOn(place, place.cached()), digests: place.signedDigests }
    : { ...hostOn(place, place.fresh()), digests: recording };
  const policy = { ...DEFAULT_POLICY, trust: keys.trust };
  const outcome = await verify(host, { kind: 'file', path: place.pathOf(uri) }, policy, sink);
  await compareAll(outcome.evidence.dependencies);
  markFile(place.ledger, outcome);
  return outcome;
}

/** A notification cannot be taken back when a result changes, so there is one only for a failure that is out of view. */
export function conclude({ inline, statusBar, panel }: Services, name: string, verdict: VerdictWord): VerdictWord {
  if (verdict === 'failed' && !panel.view?.isVisible)
    alarm(t('Verification failed for {0}. The Hashwright panel has the details.', name));
  inline.refresh();
  statusBar.refresh();
  return verdict;
}

async function isTreeOfFileHere({ disk }: Backend, path: string): Promise<boolean> {
  const file = withoutTreeExtension(path);
  return file !== path && (await statIfPresent(disk, file))?.kind === 'file';
}

async function holdsDigestsOfOthers(place: Place, uri: vscode.Uri): Promise<boolean> {
  const { disk } = place.backend;
  const where = whereIs(place, uri);
  const { size } = await disk.stat(where.path);
  if (!formatsFor(disk.path, where.path).some(({ largestUnasked }) => size <= largestUnasked)) return false;
  const target = { ...(await targetAt(place, uri)), isUninvited: true, select: selectNothing };
  const { report } = (await verify(place.backend, target, policyAt(place, uri))).evidence;
  return holdsLocalDigest(disk, report.list, where);
}

async function show(
  { places, recent }: Services,
  item: PanelItem<Check>,
  uri: vscode.Uri,
  outcome: FileOutcome,
): Promise<void> {
  const place = places.of(uri);
  const view = viewOfFile(outcome);
  const { row, signature, sourceName, decidedBy, path } = view;
  const hasTree = row?.status === 'mismatch' && (await treeBeside(place.backend.disk, place.pathOf(uri))) !== undefined;
  const notes = [...view.notes, unsavedNote(uri) ?? []].flat();
  if (decidedBy === 'checksumFile' && path !== undefined && unsavedNote(place.uriOf(path)) !== undefined)
    notes.push(t('{0} has unsaved changes; it was read as it is on disk.', sourceName));
  item.dependOn(outcome.evidence.dependencies);
  item.showSignature(signature);
  item.change({ size: row?.file?.size, notes, hasTree, result: checkResultOf(view) });
  if (row?.file && actualOf(row) !== undefined) recent.add([{ uri, hashed: row.file }]);
}

async function verifyAgainst(services: Services, uri: vscode.Uri, hash: string): Promise<VerdictWord> {
  const card = services.panel.addCard(await inputFor(services.places, uri), { expected: hash, isVerification: true });
  await card.complete();
  return conclude(services, baseName(uri), card.result.phase === 'done' ? await card.verdict() : 'incomplete');
}
