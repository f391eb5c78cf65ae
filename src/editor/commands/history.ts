import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { formatSize } from '../../common/text';
import { findAlgorithm, labelOf } from '../../digests/catalogue';
import type { HistoryRecord } from '../../history/history';
import { copy } from '../clipboard';
import { confirm, escapeLabel, showInfo } from '../messages';
import { pickForm } from '../panel/copying';
import { choose } from '../pickers';
import type { Services } from '../services';
import { setting } from '../settings';

/** Shows the history. The view in the Explorer passes the clicked record as the first argument. */
export async function showHistory({ recent }: Services, [clicked]: readonly unknown[]): Promise<void> {
  const records = await recent.read();
  if (records.length === 0) {
    showInfo(setting('history.enabled') ? t('The history is empty.') : t('The history is turned off.'));
    return;
  }
  const toItem = (record: HistoryRecord): vscode.QuickPickItem & { record: HistoryRecord } => ({
    label: escapeLabel(record.name),
    description: `${formatSize(record.size)} · ${new Date(record.time).toLocaleString(vscode.env.language)}`,
    detail: Object.entries(record.digests)
      .map(([id, digest]) => `${labelOf(id)} ${digest}`)
      .join('  '),
    record,
  });
  const { name, uri, digests, time } = (clicked as Partial<HistoryRecord> | undefined)?.digests
    ? (clicked as HistoryRecord)
    : (await choose(t('History: search by name or hash'), records.map(toItem))).record;

  const copies = Object.entries(digests).map(([id, digest]) => ({
    label: t('Copy {0} as…', labelOf(id)),
    description: digest,
    digest,
    algorithm: findAlgorithm(id),
  }));
  const { algorithm, digest } = await choose(
    t('{0}, as it was on {1}', name, new Date(time).toLocaleString(vscode.env.language)),
    [{ label: t('Hash it again'), digest: '', algorithm: undefined }, ...copies.filter(({ algorithm }) => algorithm)],
  );
  if (!algorithm) {
    await vscode.commands.executeCommand('hashwright.hashFile', vscode.Uri.parse(uri));
    return;
  }
  await copy(await pickForm({ algorithm, digest, name, label: algorithm.label, isOfFile: true }));
  showInfo(t('{0} copied', algorithm.label));
}

export async function clearHistory({ recent }: Services): Promise<void> {
  await confirm(t('Clear the history of hashes?'), t('Clear History'), t('This cannot be undone.'));
  await recent.clear();
  showInfo(t('The history is empty.'));
}
