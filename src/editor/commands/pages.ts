import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { findUnpinnedElements } from '../../checksums/embedded/html/unpinned';
import { inlinesOf, nameOf } from '../../checksums/embedded/html/inline';
import { tagsOf } from '../../checksums/embedded/html/tags';
import { SourceText } from '../../checksums/embedded/source';
import { unique } from '../../common/collections';
import { formatCount, joinNotes } from '../../common/text';
import { requireAlgorithm } from '../../digests/catalogue';
import { printDigest } from '../../digests/encodings';
import { hashBytes } from '../../engine/hashing';
import { describeError } from '../../engine/results';
import { copy } from '../clipboard';
import { baseName, unsavedNote } from '../documents';
import { toWorkspaceEdit } from '../inline/edits';
import { locationOf } from '../checksum-document';
import { cancelCommand, escapeLabel, showInfo, showWarning, withProgress } from '../messages';
import type { Services } from '../services';

/**
 * Copies the CSP hash of the inline script or style at the cursor. If there is none, it uses the selection, or else the
 * elements that the user picks. Returns the copied text.
 */
export async function copyCspHash({ fileSystems }: Services, [uri, at]: readonly unknown[]): Promise<string> {
  const { document, selection } = await editorOf(uri);
  const offset = document.offsetAt(at instanceof vscode.Position ? at : selection.start);
  const all = inlinesOf(await tagsOf(new SourceText(document.getText())));
  // Take the last match, because an attribute comes after the element that contains it.
  const here = all.findLast(({ from, to }) => from <= offset && offset <= to);
  const selected = selection.isEmpty ? undefined : document.getText(selection).replace(/\r\n?/g, '\n');
  let texts = [here?.text ?? selected ?? []].flat();
  if (texts.length === 0) {
    if (all.length === 0) throw new Error(t('There is no inline script or style here. Select the text to hash.'));
    const items = all.map((inline) => ({
      label: escapeLabel(nameOf(inline)),
      description: escapeLabel(inline.text.trim().slice(0, 80).replace(/\s+/g, ' ')),
      picked: inline.attribute === undefined,
      text: inline.text,
    }));
    const picked =
      items.length === 1
        ? items
        : await vscode.window.showQuickPick(items, { title: t('Copy the hashes of'), canPickMany: true });
    texts = picked?.length ? unique(picked.map(({ text }) => text)) : cancelCommand();
  }
  const sources: string[] = [];
  for (const text of texts) {
    const { digests } = await hashBytes(fileSystems.defaultBackend().engine, new TextEncoder().encode(text), [
      'sha256',
    ]);
    sources.push(`'${printDigest(requireAlgorithm('sha256'), digests['sha256'] ?? '', 'sri')}'`);
  }
  await copy(sources.join(' '));
  let subject: string | undefined;
  if (here) subject = nameOf(here);
  else if (selected !== undefined) subject = t('the selection');
  const copied =
    subject === undefined
      ? t('Hashes copied: {0}.', formatCount(sources.length))
      : t('Copied the CSP hash of {0}.', subject);
  showInfo(joinNotes(copied, here?.attribute && t("An attribute also needs 'unsafe-hashes'.")) ?? '');
  return sources.join(' ');
}

/**
 * Adds an `integrity` attribute to the element at the given position or, without a position, to every local script and
 * style that has none. The document is not saved.
 */
export async function addIntegrity({ fileSystems }: Services, [uri, at]: readonly unknown[]): Promise<void> {
  const { document } = await editorOf(uri);
  if (!fileSystems.isOnFileSystem(document.uri))
    throw new Error(t('Save the page first, so that Hashwright knows in which folder to look for its files.'));
  const fileSystem = fileSystems.of(document.uri);
  const { version } = document;
  const { disk, engine } = fileSystem.rereadingBackend();
  const offset = at instanceof vscode.Position ? document.offsetAt(at) : undefined;
  const withoutIntegrity = await findUnpinnedElements(
    new SourceText(document.getText()),
    { ...locationOf(fileSystem, document.uri), disk },
    offset,
  );
  if (withoutIntegrity.length === 0) {
    showInfo(t('This page has no local script or stylesheet without an integrity attribute.'));
    return;
  }
  const results = await withProgress(t('Checking {0}…', baseName(document.uri)), ({ signal }) =>
    engine.hashFiles(
      withoutIntegrity.map(({ path }) => path),
      ['sha384'],
      { signal },
    ),
  );
  const remarks: string[] = [];
  const edits = withoutIntegrity.flatMap(({ name, path, pin }, index) => {
    const result = results[index];
    const remark = result?.error ? describeError(result.error) : unsavedNote(fileSystem.uriOf(path));
    if (remark !== undefined) remarks.push(`${name}: ${remark}`);
    return !result || result.error
      ? []
      : pin(printDigest(requireAlgorithm('sha384'), result.digests['sha384'] ?? '', 'sri'));
  });
  if (document.version !== version || !(await vscode.workspace.applyEdit(toWorkspaceEdit(document, edits))))
    throw new Error(t('The editor could not apply the change. Try again.'));
  if (remarks.length > 0) showWarning(remarks.slice(0, 5).join(' '));
}

async function editorOf(uri: unknown): Promise<vscode.TextEditor> {
  const active = vscode.window.activeTextEditor;
  const isOther = uri instanceof vscode.Uri && uri.toString() !== active?.document.uri.toString();
  const editor = isOther ? await vscode.window.showTextDocument(uri) : active;
  if (!editor) throw new Error(t('Open an HTML file first.'));
  return editor;
}
