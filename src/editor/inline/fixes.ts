import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import type { ChecksumList } from '../../checksums/reading/list';
import type { Row } from '../../verify';
import type { Edit } from '../../update/edits';
import { escapeControls } from '../../common/text';
import { isInEncodingOf, toWorkspaceEdit } from './edits';

/** Creates the quick fixes for one document. */
export class QuickFixFactory {
  constructor(
    private readonly document: vscode.TextDocument,
    private readonly list: ChecksumList,
  ) {}

  command(title: string, command: string, ...args: unknown[]): vscode.CodeAction {
    return fix(title, { command: { title, command, arguments: [this.document.uri, ...args] } });
  }

  edit(title: string, edits: readonly Edit[]): vscode.CodeAction {
    // Saving text that was decoded wrongly would corrupt its names, so the command first reopens the file in the right
    // encoding.
    return isInEncodingOf(this.list, this.document)
      ? fix(title, { edit: toWorkspaceEdit(this.document, edits) })
      : this.command(title, 'hashwright.applyFix', this.list, edits);
  }

  disabled(title: string, reason: string): vscode.CodeAction {
    return fix(title, { disabled: { reason } });
  }

  /**
   * Returns the fix that restores line endings. It is preferred to updating the hash, which would break every other
   * checkout.
   */
  lineEndings(rows: readonly Row[]): vscode.CodeAction[] {
    const row = rows.find(({ status, lineEndings }) => status === 'mismatch' && lineEndings);
    if (!row) return [];
    const title = t('Restore the {0} line endings of {1}', row.lineEndings ?? '', escapeControls(row.name));
    return [Object.assign(this.command(title, 'hashwright.restoreLineEndings', row), { isPreferred: true })];
  }
}

function fix(title: string, parts: Partial<vscode.CodeAction>): vscode.CodeAction {
  return Object.assign(new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix), parts);
}
