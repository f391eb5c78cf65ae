import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { firstFew } from '../../common/text';
import { escapeNotification } from '../messages';
import type { PanelItem } from './panel-item';

/** Work that has run for less than this is stopped without asking, because repeating it is quicker than answering. */
const CONFIRM_THRESHOLD_MS = 1000;

/**
 * Asks for confirmation before long-running work is discarded. If the user dismisses the question, the work continues.
 */
export async function confirmStop(items: readonly PanelItem[]): Promise<boolean> {
  const titles = items
    .filter(({ runningTime }) => runningTime > CONFIRM_THRESHOLD_MS)
    .map(({ result }) => result.title);
  if (titles.length === 0) return true;
  const stop = { title: t('Stop and Discard') };
  const chosen = await vscode.window.showWarningMessage<vscode.MessageItem>(
    escapeNotification(t('Hashwright is still working on {0}. Stop it?', firstFew(titles, 3))),
    { modal: true, detail: t('The results in the panel will be discarded.') },
    stop,
    { title: t('Keep Working'), isCloseAffordance: true },
  );
  return chosen === stop;
}
