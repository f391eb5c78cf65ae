import { t } from '@vscode/l10n';
import { formatCount } from '../../common/text';
import { witness } from '../../freshness/witness';
import { hashFolder } from '../../integrity/collection';
import { baseName } from '../documents';
import { describeFolder } from '../panel/inputs';
import { targetFolder } from '../pickers';
import type { Services } from '../services';

export async function hashFolderAsOne(
  { places, panel }: Services,
  args: readonly unknown[],
): Promise<string | undefined> {
  const uri = await targetFolder(args, t('Hash'));
  const place = places.of(uri);
  let fileCount = 0;
  const card = panel.addCard({
    title: baseName(uri),
    subtitle: describeFolder(uri),
    source: 'folder',
    uri,
    fixed: { label: t('Folder {0}', '{0}'), algorithms: ['blake3'] },
    async hash(_, work) {
      const { backend, states } = witness(place.backend, place.ledger);
      const { digest, size, files } = await hashFolder(backend, place.pathOf(uri), work);
      fileCount = files;
      return { size, digests: { blake3: digest }, state: [...states.values()] };
    },
    lacks: () => Promise.resolve([]),
    notes: () => [t('One hash of the names and contents of all its files ({0}).', formatCount(fileCount))],
  });
  await card.complete();
  return card.state.digests['blake3'] ?? undefined;
}
