import { t } from '@vscode/l10n';
import { formatCount } from '../../common/text';
import { describeLeftOut } from '../../engine/filter';
import { witness } from '../../freshness/witness';
import { hashFolder } from '../../integrity/collection';
import { baseName } from '../documents';
import { describeFolder } from '../panel/inputs';
import { targetFolder } from '../pickers';
import type { Services } from '../services';
import { chosenFilter } from '../settings';

export async function hashFolderAsOne(
  { places, panel }: Services,
  args: readonly unknown[],
): Promise<string | undefined> {
  const uri = await targetFolder(args, t('Hash'));
  const place = places.of(uri);
  let notes: string[] = [];
  const card = panel.addCard({
    title: baseName(uri),
    subtitle: describeFolder(uri),
    source: 'folder',
    uri,
    fixed: { label: t('Folder {0}', '{0}'), algorithms: ['blake3'] },
    async hash(_, work) {
      const { backend, states } = witness(place.backend, place.ledger);
      const { digest, size, files, leftOut } = await hashFolder(backend, place.pathOf(uri), {
        ...work,
        filter: chosenFilter(backend.disk.path),
      });
      notes = [
        t('One hash of the names and contents of all its files ({0}).', formatCount(files)),
        ...describeLeftOut(leftOut),
      ];
      return { size, digests: { blake3: digest }, state: [...states.values()] };
    },
    lacks: () => Promise.resolve([]),
    notes: () => notes,
  });
  await card.complete();
  return card.state.digests['blake3'] ?? undefined;
}
