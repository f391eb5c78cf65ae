import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { page } from '../../checksums/embedded/formats/page';
import { unpinnedIn } from '../../checksums/embedded/html/adding';
import { SourceText } from '../../checksums/embedded/source';
import { visible } from '../../common/text';
import { statIfPresent } from '../../engine/disk/disk';
import type { Places } from '../engines/places';
import type { InlineChecking } from '../inline/inline-checking';
import { whereIs } from '../inline/source';
import { setting } from '../settings';

/**
 * Offers a quick fix that adds `integrity` to a local script or style. In a page that has no hashes yet, there is no
 * light bulb, and the fix appears only when the user asks for quick fixes.
 */
export function offerIntegrity(places: Places, inline: InlineChecking): vscode.Disposable {
  const provideCodeActions = async (
    document: vscode.TextDocument,
    { start }: vscode.Range,
    { triggerKind }: vscode.CodeActionContext,
  ): Promise<vscode.CodeAction[]> => {
    const { uri } = document;
    if (!setting('embedded.enabled') || !places.hasFiles(uri)) return [];
    if (triggerKind !== vscode.CodeActionTriggerKind.Invoke) {
      const line = inline.active(document) ? document.lineAt(start.line).text : '';
      if (line.length > 1000 || !/\b(?:src|href)\b/i.test(line)) return [];
    }
    const text = document.getText();
    const place = places.of(uri);
    if (text.length > page.largestUnasked) return [];
    const where = whereIs(place, uri);
    const { disk } = place.confined(where.folder, 0);
    const [bare] = await unpinnedIn(new SourceText(text), { ...where, disk }, document.offsetAt(start));
    if (!bare || (await statIfPresent(disk, bare.path))?.kind !== 'file') return [];
    const title = t('Add an integrity attribute for {0}', visible(bare.name));
    const command = { title, command: 'hashwright.addIntegrity', arguments: [uri, start] };
    return [Object.assign(new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix), { command })];
  };
  return vscode.languages.registerCodeActionsProvider(
    { language: 'html' },
    { provideCodeActions },
    { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
  );
}
