import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import type { ChecksumList } from '../../checksums/reading/list';
import { applyEdits, type Edit } from '../../update/edits';
import { showsLine, toRange } from './ranges';

/**
 * Above this number, edits are merged into one, because the editor applies one large edit much faster than many small
 * ones.
 */
const MAX_SEPARATE_EDITS = 500;

export function toWorkspaceEdit(document: vscode.TextDocument, edits: readonly Edit[]): vscode.WorkspaceEdit {
  const result = new vscode.WorkspaceEdit();
  for (const { span, text } of edits) result.replace(document.uri, document.validateRange(toRange(span)), text);
  return result;
}

/**
 * Checks whether the document is open in the checksum file's encoding. It is false if the editor did not detect the
 * file's code page, in which case saving would change the text.
 */
export function isInEncodingOf({ encoding }: ChecksumList, document: vscode.TextDocument): boolean {
  return encoding.canEncode === undefined || document.encoding === encoding.id;
}

/** Applies the edits as one undoable step, in the checksum file's encoding. The document is not saved. */
export async function editDocument(uri: vscode.Uri, list: ChecksumList, edits: readonly Edit[]): Promise<void> {
  let document = await vscode.workspace.openTextDocument(uri);
  if (!isInEncodingOf(list, document) && !document.isDirty)
    document = await vscode.workspace.openTextDocument(uri, { encoding: list.encoding.id });
  if (document.lineCount !== list.lines.length || list.lines.some((_, line) => !showsLine(document, list, line))) {
    throw new Error(
      t(
        'The text in the editor is not the text that was checked. The file has changed since, or was opened in the wrong encoding.',
      ),
    );
  }
  const whole = (): Edit[] => [
    { span: { line: 0, start: 0, endLine: document.lineCount, end: 0 }, text: applyEdits(list.lines.slice(), edits) },
  ];
  if (
    !(await vscode.workspace.applyEdit(toWorkspaceEdit(document, edits.length > MAX_SEPARATE_EDITS ? whole() : edits)))
  ) {
    throw new Error(t('The editor could not apply the change. Try again.'));
  }
}
