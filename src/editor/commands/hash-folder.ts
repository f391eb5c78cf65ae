import { t } from '@vscode/l10n';
import { formatCount } from '../../common/text';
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
    fixed: { label: t('Folder {0}', '{0}'), algorithms: ['blake3'] },
    async hash(_, work) {
      const { digest, size, files } = await hashFolder(place.backend, place.pathOf(uri), work);
      fileCount = files;
      return { size, digests: { blake3: digest } };
    },
    lacks: () => Promise.resolve([]),
    notes: () => [
      t(
        'One hash of the names and contents of {0} files, as they were at {1}.',
        formatCount(fileCount),
        new Date().toLocaleTimeString(),
      ),
    ],
  });
  await card.complete();
  return card.state.digests['blake3'] ?? undefined;
}
