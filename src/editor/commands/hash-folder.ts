import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import { formatCount } from '../../common/text';
import { describeLeftOut } from '../../engine/filter';
import { trackReads } from '../../freshness/tracking';
import { hashFolder } from '../../integrity/collection';
import { baseName } from '../documents';
import { describeFolder } from '../panel/inputs';
import { targetFolders } from '../pickers';
import type { Services } from '../services';
import { chosenFilter } from '../settings';

/** Each selected folder gets a card. It returns the hash of the first. */
export async function hashFolderAsOne(services: Services, args: readonly unknown[]): Promise<string | undefined> {
  const uris = await targetFolders(args, t('Hash'));
  return (await Promise.all(uris.toReversed().map((uri) => hashAsOne(services, uri)))).at(-1);
}

async function hashAsOne({ places, panel }: Services, uri: vscode.Uri): Promise<string | undefined> {
  const place = places.of(uri);
  let notes: string[] = [];
  const card = panel.addCard({
    title: baseName(uri),
    subtitle: describeFolder(uri),
    source: 'folder',
    subject: { uri, place },
    fixed: { label: t('Folder {0}', '{0}'), algorithms: ['blake3'] },
    async hash(_, work) {
      const { backend, listings, files: read } = trackReads(place.fresh());
      const { digest, size, files, leftOut } = await hashFolder(backend, place.pathOf(uri), {
        ...work,
        filter: chosenFilter(backend.disk.path),
      });
      notes = [
        t('One hash of the names and contents of all its files ({0}).', formatCount(files)),
        ...describeLeftOut(leftOut),
      ];
      return { size, digests: { blake3: digest }, state: [...listings, ...read.values()] };
    },
    lacks: () => Promise.resolve([]),
    notes: () => notes,
  });
  await card.complete();
  return card.result.digests['blake3'] ?? undefined;
}
