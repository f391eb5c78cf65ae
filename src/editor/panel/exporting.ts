import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { inPieces } from '../../checksums/writing/create';
import { conventionalName } from '../../checksums/writing/write';
import { unique } from '../../common/collections';
import { requireAlgorithm } from '../../digests/catalogue';
import { relativeName } from '../../engine/disk/disk';
import { SameFiles } from '../../engine/disk/same-file';
import { asChecksumLines, asCsv, asJson, type Result } from '../../sharing/export';
import { baseName, parentOf } from '../documents';
import type { Places } from '../engines/places';
import { backOut, warn } from '../messages';
import type { CardItem } from './card-item';
import type { TableItem } from './table-item';

/** Exports one table, or else the cards. Keyed results stay out: they are never stored. Returns the file written. */
export async function exportResults(
  places: Places,
  allCards: readonly CardItem[],
  table: TableItem | undefined,
): Promise<vscode.Uri> {
  const cards = allCards.filter(({ input }) => !input.isSecret);
  const results = table ? table.rows.toSorted((a, b) => a.order - b.order) : cards.map(resultOfCard);
  if (results.length === 0)
    throw new Error(t('There is nothing to export. Keyed results are never written to a file.'));
  const isOfFiles = table ? table.state.purpose === 'hashes' : cards.some(({ input }) => input.isPlainFile);
  const algorithms = table?.state.algorithms ?? unique(cards.flatMap(({ state }) => state.algorithms));
  const choices = [
    ...(isOfFiles ? algorithms.map(requireAlgorithm) : []).map((algorithm) => ({
      label: t('Checksum file: {0}', algorithm.label),
      description: conventionalName('gnu', algorithm),
      algorithm,
    })),
    { label: 'JSON', description: 'hashes.json', algorithm: undefined },
    { label: 'CSV', description: 'hashes.csv', algorithm: undefined },
  ];
  const { label, description, algorithm } =
    (await vscode.window.showQuickPick(choices, { title: t('Export as') })) ?? backOut();
  const near = cards.find(({ uri }) => uri)?.uri;
  const folder = table?.uri ?? (near ? parentOf(near) : vscode.workspace.workspaceFolders?.[0]?.uri);
  const target =
    (await vscode.window.showSaveDialog({
      title: t('Export as'),
      ...(folder && { defaultUri: vscode.Uri.joinPath(folder, description) }),
    })) ?? backOut();

  const place = places.of(target);
  const [{ disk }, output] = [place.backend, place.pathOf(target)];
  let lines: string[];
  if (algorithm) {
    const paths = table
      ? results.map((row) => ('path' in row && table.uri && place.holds(table.uri) ? row.path : undefined))
      : cards.map(({ input, uri }) => (input.isPlainFile && uri && place.holds(uri) ? place.pathOf(uri) : undefined));
    const sameFiles = new SameFiles(disk);
    const own = new Set<unknown>();
    for (const path of paths) if (typeof path === 'string' && (await sameFiles.isSame(output, path))) own.add(path);
    const files = results.flatMap((result, index) => {
      const path = paths[index];
      return own.has(path)
        ? []
        : [
            typeof path === 'string'
              ? { ...result, name: relativeName(disk.path, disk.path.dirname(output), path) }
              : { ...result, digests: {} },
          ];
    });
    lines = asChecksumLines(files, algorithm, baseName(target));
    if (lines.length === 0) throw new Error(t('None of these is a file with a current {0} digest.', algorithm.label));
    if (lines.length < files.length)
      warn(
        t(
          'Left out of {0}: {1} without a current digest of a whole file.',
          baseName(target),
          files.length - lines.length,
        ),
      );
  } else {
    lines = label === 'JSON' ? asJson(results) : asCsv(results);
  }
  await disk.replace(output, inPieces(lines));
  return target;
}

function resultOfCard(card: CardItem): Result {
  const { title, subtitle, size, phase, isStale, banner } = card.state;
  const status = isStale ? 'changed' : phase === 'done' ? 'hashed' : phase;
  const note = card.input.isPlainFile
    ? banner?.text
    : [card.state.fixedLabel?.replace('{0}', '').trim(), subtitle].filter(Boolean).join('; ');
  return { name: title, status, size, digests: isStale ? {} : card.shownDigests(), note };
}
