// Verify, on whatever is selected. Several files give one table and one verdict.
import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import { declarationOr } from '../../checksums/embedded/bag-files';
import { listsIn } from '../../checksums/finding/lists-in';
import { itemAt, unique } from '../../common/collections';
import { messageOf } from '../../common/errors';
import { eachLimited } from '../../common/pace';
import { relativeName } from '../../engine/disk/disk';
import type { FileState } from '../../engine/results';
import { verifyAndMark } from '../../freshness/marking';
import { viewOfFile } from '../../present/file';
import { conclusionOfSelection, rowOfChecksumFile, rowOfFile } from '../../present/panel/selection';
import type { Row } from '../../present/panel/view';
import { keysUsedIn } from '../../present/signature';
import type { Signature } from '../../signatures/signature';
import { asOfNow, decideAll, requireRead, type Sink, type Verdict, type VerdictWord } from '../../verify';
import { hostOn, policyAt, targetAt } from '../inline/source';
import { again } from '../panel/again';
import { targetFiles } from '../pickers';
import type { Services } from '../services';
import { signedFileOr } from './checksum-targets';
import { locateSelection, type Selected } from './selected';
import { conclude, kindOf, verifyFile, verifyOne } from './verify-file';

const FILES_AT_ONCE = 4;

interface Verified {
  readonly row: Row;
  readonly verdict: Verdict;
  readonly signature?: Signature;
  /** The states that the row depends on, apart from the one that it is tied to. */
  readonly dependencies: readonly FileState[];
}

export async function verifyCommand(services: Services, args: readonly unknown[]): Promise<VerdictWord | undefined> {
  const { places, panel } = services;
  const chosen = await targetFiles(args, t('Verify'));
  const uris = await Promise.all(chosen.map((uri) => signedFileOr(places, uri)));
  if (unique(uris.map(String)).length === 1) return verifyOne(services, itemAt(uris, 0));

  const selected = await locateSelection(places, uris);
  const table = panel.addTable({ ...selected.heading, again: again('verify', chosen) }, 'selection');
  const verdict = await table.run(async ({ signal, onProgress }) => {
    const all: Verified[] = [];
    const fractions = new Map<string, number>();
    let done = 0;
    await eachLimited(selected.paths, FILES_AT_ONCE, async (path) => {
      const advance = (fraction: number): void => {
        done += fraction - (fractions.get(path) ?? 0);
        fractions.set(path, fraction);
        onProgress(done / selected.paths.length);
      };
      for (const verified of await verifyPath(services, selected, path, { signal, onProgress: advance })) {
        all.push(verified);
        table.add(verified.row);
      }
      advance(1);
    });
    table.dependOn(uniqueStates(all.flatMap(({ dependencies }) => dependencies)));
    await table.compare(signal);
    const signatures = all.flatMap(({ signature }) => signature ?? []);
    const verdict = decideAll(all.map((verified) => verified.verdict));
    table.change({
      conclusion: conclusionOfSelection(verdict, [...table.rows.found], signatures),
      keysUsed: keysUsedIn(signatures),
    });
    return verdict;
  });
  return conclude(services, selected.heading.title, verdict ?? 'incomplete');
}

function uniqueStates(states: readonly FileState[]): FileState[] {
  return [...new Map(states.map((state) => [`${state.path}\0${state.stamp}`, state])).values()];
}

/** A folder gives a row for each of its checksum files. Whatever cannot be verified gets a row that says why. */
async function verifyPath(services: Services, selected: Selected, path: string, sink: Sink): Promise<Verified[]> {
  const { place, folder } = selected;
  const { disk } = place.backend;
  const nameOf = (own: string): string => relativeName(disk.path, folder, own) || disk.path.basename(own);
  const notChecked = (note: string): Verified[] => [
    { row: { status: 'unchecked', name: nameOf(path), path, note }, verdict: decideAll([]), dependencies: [] },
  ];
  try {
    const uri = place.uriOf(path);
    const kind = await kindOf(services, uri);
    if (kind === 'checksumFile') return [await verifyList(services, uri, nameOf(path), sink)];
    if (kind !== 'folder') {
      const outcome = await verifyFile(services, uri, sink);
      const dependencies = outcome.evidence.dependencies.filter((state) => state.path !== path);
      const { signature } = viewOfFile(outcome);
      return [{ row: rowOfFile(nameOf(path), outcome), verdict: asOfNow(outcome).verdict, signature, dependencies }];
    }
    // Another checksum file in the folder would change the result.
    const names = await place.ledger.observeNames(path);
    const declaration = await declarationOr(disk, path);
    const lists = declaration === path ? await listsIn(disk, path) : [declaration];
    const verified: Verified[] = [];
    for (const list of lists) verified.push(await verifyList(services, place.uriOf(list), nameOf(list), sink));
    const all = verified.length > 0 ? verified : notChecked(t('There is no checksum file in {0}.', nameOf(path)));
    return all.map((each) => ({ ...each, dependencies: [names, ...each.dependencies] }));
  } catch (error) {
    sink.signal?.throwIfAborted();
    return notChecked(messageOf(error));
  }
}

async function verifyList({ places, keys }: Services, uri: vscode.Uri, name: string, sink: Sink): Promise<Verified> {
  const place = places.of(uri);
  const target = await targetAt(place, uri);
  const policy = policyAt(place, uri, { trust: keys.trust });
  const found = await verifyAndMark(hostOn(place, place.fresh()), place.ledger, target, policy, sink);
  const outcome = asOfNow(requireRead(found), target.state);
  const { report, dependencies } = outcome.evidence;
  return {
    row: rowOfChecksumFile(name, place.pathOf(uri), outcome),
    verdict: outcome.verdict,
    signature: report.signature,
    dependencies: [target.state, ...dependencies, ...[...report.rows].flatMap(({ file }) => file?.state ?? [])],
  };
}
