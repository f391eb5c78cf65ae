import { t } from '@vscode/l10n';
import { folderInput } from '../panel/inputs';
import { targetFolders } from '../pickers';
import type { Services } from '../services';

/** Computes one hash for each selected folder and shows it in a card. Returns the hash of the first folder. */
export async function hashFolderAsOne(
  { fileSystems, panel }: Services,
  args: readonly unknown[],
): Promise<string | undefined> {
  const uris = await targetFolders(args, t('Hash'));
  const cards = uris.toReversed().map((uri) => panel.addCard(folderInput(fileSystems, uri)));
  await Promise.all(cards.map((card) => card.ensureHashes()));
  return cards.at(-1)?.result.digests['blake3'] ?? undefined;
}
