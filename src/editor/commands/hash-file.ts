import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import { groupBy, itemAt } from '../../common/collections';
import { giveWay } from '../../common/pace';
import { formatCount, formatSize } from '../../common/text';
import { labelOf } from '../../digests/catalogue';
import { commonFolder, relativeName, statIfPresent } from '../../engine/disk/disk';
import { needsNativeEngine } from '../../engine/engine';
import { expandFolders } from '../../engine/expand';
import { describeLeftOut, namesLeftOut } from '../../engine/filter';
import { byteProgress } from '../../engine/progress';
import { describeNoValue, type Listing } from '../../engine/results';
import { MOST_RECORDS } from '../../history/history';
import { activeFile, baseName, unsavedFiles, unsavedNote } from '../documents';
import type { Place } from '../engines/places';
import { inform, type Work } from '../messages';
import { describeFolder, inputFor } from '../panel/inputs';
import { failureRow } from '../panel/rows';
import type { TableItem } from '../panel/table-item';
import { pickFiles, selection } from '../pickers';
import type { Services } from '../services';
import { chosenAlgorithms, chosenFilter } from '../settings';

/** More files than this go into a table. */
const MOST_CARDS = 12;

export async function hashFile(services: Services, args: readonly unknown[]): Promise<void> {
  const { places } = services;
  const given = [...selection(args), ...(args[0] ? [] : [activeFile() ?? []].flat())];
  const uris = given.length > 0 ? given : await pickFiles(t('Hash'), { many: true });
  const byPlace = groupBy(uris, (uri) => (places.hasFiles(uri) ? places.of(uri) : undefined));
  await Promise.all(
    [...byPlace].map(([place, uris]) => (place ? hashIn(services, place, uris) : hashAsCards(services, uris))),
  );
}

async function hashAsCards({ panel, places }: Services, uris: readonly vscode.Uri[]): Promise<void> {
  const inputs = await Promise.all(uris.map((uri) => inputFor(places, uri)));
  await Promise.all(inputs.reverse().map((input) => panel.addCard(input).complete()));
}

async function hashIn(services: Services, place: Place, uris: vscode.Uri[]): Promise<void> {
  const { disk } = place.backend;
  const paths = uris.map((uri) => place.pathOf(uri));
  const infos = await Promise.all(paths.map((path) => statIfPresent(disk, path)));
  if (paths.length <= MOST_CARDS && infos.every((info) => info?.kind !== 'folder')) return hashAsCards(services, uris);

  // The table comes first, so that a long walk shows and can be cancelled.
  const folder = commonFolder(
    disk.path,
    paths.map((path, index) => (infos[index]?.kind === 'folder' ? path : disk.path.dirname(path))),
  );
  const folderUri = place.uriOf(folder);
  const table = services.panel.addTable(folderUri, baseName(folderUri), describeFolder(folderUri), 'hashes');
  const hash = async (mayBecomeCards: boolean): Promise<void> => {
    const few = await table.run(async (work) => {
      const listing = await expandFolders(place.backend, paths, {
        signal: work.signal,
        filter: chosenFilter(disk.path),
      });
      if (mayBecomeCards && listing.files.length <= MOST_CARDS && listing.skipped.length + listing.leftOut.length === 0)
        return listing.files;
      await fillTable(services, table, place, folder, listing, work);
      return undefined;
    });
    if (!few) return;
    services.panel.remove(table);
    if (few.length === 0) inform(t('There are no files in {0}.', baseName(folderUri)));
    await hashAsCards(
      services,
      few.map(({ path }) => place.uriOf(path)),
    );
  };
  table.rerun = () => hash(false);
  table.change({ canRerun: true });
  return hash(true);
}

async function fillTable(
  { recent }: Services,
  table: TableItem,
  place: Place,
  folder: string,
  { files, skipped, leftOut }: Listing,
  { signal, onProgress }: Work,
): Promise<void> {
  const { engine, disk } = place.fresh();
  const lacking = await engine.lacks(chosenAlgorithms());
  const algorithms = chosenAlgorithms().filter((id) => !lacking.includes(id));
  const workSize = files.reduce((sum, { size }) => sum + size, 0);
  table.change({
    algorithms,
    workSize,
    banner: undefined,
    notes: [
      ...lacking.map((id) => needsNativeEngine(labelOf(id))),
      ...describeLeftOut(namesLeftOut(disk.path, folder, leftOut)),
    ],
  });
  table.replaceRows(skipped.map((failure) => failureRow(disk.path, folder, failure, 'skipped')));

  const [progress, unsaved] = [byteProgress(files, onProgress), unsavedFiles()];
  const total = { files: 0, size: 0 };
  const results = await engine.hashFiles(
    files.map(({ path }) => path),
    algorithms,
    {
      signal,
      onProgress: progress.onProgress,
      onFile(order, result) {
        progress.onFile?.(order, result);
        if (result.error) {
          table.add({ ...failureRow(disk.path, folder, result, 'unreadable'), order });
          return;
        }
        const { path, size, digests, noValue } = result;
        total.files++;
        total.size += size;
        const note = noValue
          ? describeNoValue(itemAt(Object.values(noValue), 0))
          : unsaved.size > 0
            ? unsavedNote(place.uriOf(path), unsaved)
            : undefined;
        table.add(
          table.resting(
            { order, status: 'hashed', name: relativeName(disk.path, folder, path), path, size, digests, note },
            result.state,
          ),
        );
      },
    },
  );
  await giveWay();
  table.restOn([]);
  await giveWay();
  await table.compare(signal);
  const failures = skipped.length + results.length - total.files;
  const text = t('{0} files hashed, {1}', formatCount(total.files), formatSize(total.size));
  table.change({
    banner:
      failures > 0
        ? { tone: 'warning', text: `${text}; ${t('{0} skipped', formatCount(failures))}` }
        : { tone: 'quiet', text },
  });
  // One large folder would push everything else out of the history.
  if (total.files <= MOST_RECORDS / 5)
    recent.add(results.flatMap((result) => (result.error ? [] : { uri: place.uriOf(result.path), hashed: result })));
}
