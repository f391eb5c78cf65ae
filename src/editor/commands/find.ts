import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { unique } from '../../common/collections';
import { formatCount, formatSize } from '../../common/text';
import { readPasted } from '../../digests/pasted';
import { commonFolder, relativeName } from '../../engine/disk/disk';
import { describeLeftOut } from '../../engine/filter';
import type { FileState } from '../../engine/results';
import { findDuplicates, summarizeDuplicates } from '../../folders/duplicates';
import { findByDigest } from '../../folders/search';
import { witness } from '../../freshness/witness';
import type { Row } from '../../webview/messages';
import { baseName } from '../documents';
import { describeFolder } from '../panel/inputs';
import { failureRow } from '../panel/rows';
import type { TableItem } from '../panel/table-item';
import { askForDigest, targetFolder } from '../pickers';
import type { Services } from '../services';
import { chosenFilter } from '../settings';

export async function findDuplicatesCommand({ places, panel }: Services, args: readonly unknown[]): Promise<void> {
  const uri = await targetFolder(args, t('Find Duplicates'));
  const place = places.of(uri);
  const [folder, rules] = [place.pathOf(uri), place.backend.disk.path];
  const table = panel.addTable(uri, t('Duplicates in {0}', baseName(uri)), describeFolder(uri), 'duplicates');
  table.rerun = () =>
    table.run(async (work) => {
      table.change({ banner: undefined, canRerun: true });
      const { backend, states } = witness(place.backend, place.ledger);
      const found = await findDuplicates(backend, folder, { ...work, filter: chosenFilter(rules) });
      const rows = found.groups.flatMap(({ paths, size, wasted, digest }, group) => {
        const note = t('Group {0}: {1} copies, {2} wasted', group + 1, paths.length, formatSize(wasted));
        return paths.map((path): Row => ({
          order: group,
          group,
          status: 'duplicate',
          name: relativeName(rules, folder, path),
          path,
          size,
          note,
          digests: { blake3: digest },
        }));
      });
      await show(
        table,
        rows,
        states,
        found.skipped.map((failure) => failureRow(rules, folder, failure, 'skipped')),
      );
      table.change({
        banner: { tone: 'quiet', text: summarizeDuplicates(found) },
        notes: describeLeftOut(found.leftOut),
      });
    });
  await table.rerun();
}

/** A program may pass the digest. */
export async function findByHash({ places, panel }: Services, [given]: readonly unknown[]): Promise<void> {
  const roots = vscode.workspace.workspaceFolders ?? [];
  if (roots.length === 0) throw new Error(t('Open a folder to search in first.'));
  const text = typeof given === 'string' ? given : await askForDigest(t('Find the File with This Hash'));
  const expectation = readPasted(text);
  if ('error' in expectation) throw new Error(expectation.error);

  for (const place of unique(roots.map(({ uri }) => places.of(uri)))) {
    const [folders, rules] = [place.workspaceFolders(), place.backend.disk.path];
    const folder = commonFolder(rules, folders);
    const table = panel.addTable(place.uriOf(folder), t('Search'), text.trim(), 'search');
    await table.run(async (work) => {
      const { backend, states } = witness(place.backend, place.ledger);
      const { matches, searched, skipped } = await findByDigest(backend, folders, expectation, work);
      const rows = matches.map(({ path, size, algorithm, digest }, order): Row => ({
        order,
        status: 'ok',
        name: relativeName(rules, folder, path),
        path,
        size,
        digests: { [algorithm.id]: digest },
      }));
      await show(
        table,
        rows,
        states,
        skipped.map((failure) => failureRow(rules, folder, failure, 'skipped')),
      );
      const [first] = matches;
      const found =
        first &&
        t(
          'Found in {0} of {1} files, as {2}.',
          formatCount(matches.length),
          formatCount(searched),
          first.algorithm.label,
        );
      table.change({
        banner: {
          tone: found ? 'good' : 'warning',
          text: found ?? t('None of {0} files has this hash.', formatCount(searched)),
        },
      });
    });
  }
}

async function show(
  table: TableItem,
  found: Row[],
  states: ReadonlyMap<string, FileState>,
  skipped: Row[],
): Promise<void> {
  table.replaceRows([...found.map((row) => table.resting(row, states.get(row.path ?? ''))), ...skipped]);
  table.restOn([]);
  await table.compare();
}
