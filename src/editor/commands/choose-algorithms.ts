import { t } from '@vscode/l10n';
import { pickAlgorithms } from '../pickers';
import { changeSetting, chosenAlgorithms } from '../settings';

export async function chooseAlgorithms(): Promise<void> {
  const chosen = await pickAlgorithms(t('Algorithms'), chosenAlgorithms());
  if (chosen.length === 0) throw new Error(t('Choose at least one algorithm.'));
  await changeSetting('algorithms', chosen);
}
