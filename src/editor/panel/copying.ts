import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { requireAlgorithm } from '../../digests/catalogue';
import { displayDigest } from '../../digests/encodings';
import { labelOfLine } from '../../present/panel/card';
import { formatRowCount, rowsAsText } from '../../present/panel/exporting';
import { copyFormats, type CopyableHash } from '../../sharing/copy-formats';
import { digestRefKey, type DigestRef } from '../../webview/messages';
import { copy } from '../clipboard';
import { cancelCommand, escapeLabel } from '../messages';
import { isUpperCase } from '../settings';
import { CardItem } from './card-item';
import type { PanelHost, PanelItem } from './panel-item';
import { TableItem } from './table-item';

export async function copyDigest(
  host: PanelHost,
  item: PanelItem,
  address: DigestRef,
  asksForForm: boolean,
): Promise<void> {
  const subject = subjectAt(item, address);
  if (!subject) return;
  const isSecret = item instanceof CardItem && item.input.isSecret === true;
  const text = asksForForm ? await pickForm(subject) : displayDigest(address.algorithm, subject.digest, isUpperCase());
  await copy(text, isSecret);
  const words = isSecret
    ? t('{0} copied. It will be removed from the clipboard in 30 seconds.', subject.label)
    : t('{0} copied', subject.label);
  host.post({ type: 'notice', text: words, copied: digestRefKey(address) });
}

/** Copies the selected rows or, if there are none, all that are shown. */
export async function copyRows(host: PanelHost, { result, rows, pager }: TableItem): Promise<void> {
  const { shown, selected } = await pager.whenSorted();
  const chosen = rows.rowsAt(selected.length > 0 ? selected : shown);
  if (chosen.length === 0) return;
  await copy(rowsAsText(result, rows, chosen, isUpperCase()));
  host.post({ type: 'notice', text: t('{0} copied', formatRowCount(chosen.length, rows.total)) });
}

export async function pickForm(subject: CopyableHash): Promise<string> {
  const items = copyFormats(subject, isUpperCase()).map(({ label, text }) => ({
    label,
    description: escapeLabel(text.slice(0, 200)),
    text,
  }));
  return ((await vscode.window.showQuickPick(items, { title: t('Copy {0} as…', subject.label) })) ?? cancelCommand())
    .text;
}

function subjectAt(item: PanelItem, { algorithm: id, row: index }: DigestRef): CopyableHash | undefined {
  const algorithm = requireAlgorithm(id);
  if (item instanceof CardItem) {
    const digest = item.result.digests[id];
    const isOfFile = item.result.source === 'file' && (item.input.isPlainFile ?? true);
    return digest
      ? { algorithm, digest, label: labelOfLine(item.result, id), name: item.result.title, isOfFile }
      : undefined;
  }
  const { result } = item;
  if (result.kind === 'damage' && result.savedRoot !== undefined)
    return { algorithm, digest: result.savedRoot, label: algorithm.label, name: result.title, isOfFile: true };
  const row = item instanceof TableItem && index !== undefined ? item.rows.rowAt(index) : undefined;
  const digest = row?.digests?.[id];
  return row && digest ? { algorithm, digest, label: algorithm.label, name: row.name, isOfFile: true } : undefined;
}
