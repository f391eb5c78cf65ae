import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { page } from '../../checksums/embedded/formats/page';
import { findUnpinnedElements } from '../../checksums/embedded/html/unpinned';
import { SourceText } from '../../checksums/embedded/source';
import { escapeControls } from '../../common/text';
import { statIfPresent } from '../../engine/disk/disk';
import type { FileSystemContexts } from '../engines/file-system-context';
import type { InlineChecking } from '../inline/inline-checking';
import { locationOf } from '../checksum-document';
import { setting } from '../settings';

/**
 * Offers a quick fix that adds `integrity` to a local script or style. In a page that has no hashes yet, there is no
 * light bulb, and the fix appears only when the user asks for quick fixes.
 */
export function offerIntegrity(fileSystems: FileSystemContexts, inline: InlineChecking): vscode.Disposable {
  const provideCodeActions = async (
    document: vscode.TextDocument,
    { start }: vscode.Range,
    { triggerKind }: vscode.CodeActionContext,
  ): Promise<vscode.CodeAction[]> => {
    const { uri } = document;
    if (!setting('embedded.enabled') || !fileSystems.isOnFileSystem(uri)) return [];
    if (triggerKind !== vscode.CodeActionTriggerKind.Invoke) {
      const line = inline.active(document) ? document.lineAt(start.line).text : '';
      if (line.length > 1000 || !/\b(?:src|href)\b/i.test(line)) return [];
    }
    const text = document.getText();
    const fileSystem = fileSystems.of(uri);
    if (text.length > page.maxAutoSize) return [];
    const where = locationOf(fileSystem, uri);
    const { disk } = fileSystem.confinedBackend(where.folder, 0);
    const [withoutIntegrity] = await findUnpinnedElements(
      new SourceText(text),
      { ...where, disk },
      document.offsetAt(start),
    );
    if (!withoutIntegrity || (await statIfPresent(disk, withoutIntegrity.path))?.kind !== 'file') return [];
    const title = t('Add an integrity attribute for {0}', escapeControls(withoutIntegrity.name));
    const command = { title, command: 'hashwright.addIntegrity', arguments: [uri, start] };
    return [Object.assign(new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix), { command })];
  };
  return vscode.languages.registerCodeActionsProvider(
    { language: 'html' },
    { provideCodeActions },
    { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
  );
}
