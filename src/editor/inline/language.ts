import * as vscode from 'vscode';
import { loadChecksumText } from '../../checksums/load';
import { isChecksumFileName } from '../../checksums/reading/file-name';
import { baseName } from '../documents';
import type { FileSystemContexts } from '../engines/file-system-context';
import { inBackground } from '../messages';
import { locationOf } from '../checksum-document';

export const LANGUAGE = 'checksums';
const HEAD_LINES = 200;

/**
 * Sets the language of a plain-text document to `checksums` if both its name and its content suggest a checksum file.
 * `package.json` claims only unambiguous names, because a claim there also overrides a script's `#!` line.
 */
export function detectChecksumLanguage(fileSystems: FileSystemContexts): vscode.Disposable {
  /**
   * The documents whose language must not be changed again. Changing the language reopens the document, and the user's
   * choice must be kept.
   */
  const decided = new WeakSet<vscode.TextDocument>();
  const consider = async (document: vscode.TextDocument): Promise<void> => {
    const { uri, languageId } = document;
    if (languageId === LANGUAGE) decided.add(document);
    if (
      languageId !== 'plaintext' ||
      decided.has(document) ||
      !isChecksumFileName(baseName(uri)) ||
      !fileSystems.isOnFileSystem(uri)
    )
      return;
    const fileSystem = fileSystems.of(uri);
    const where = locationOf(fileSystem, uri);
    const head = document.getText(new vscode.Range(0, 0, HEAD_LINES, 0));
    const { entries, problems, format } = await loadChecksumText(
      fileSystem.confinedBackend(where.folder, 0).disk,
      head,
      where,
    );
    // A script or a tutorial can contain a hash but is mostly other text, so require enough entries for the number of
    // lines.
    const lines = head.split('\n').filter((line) => line.trim() !== '').length;
    const isChecksumFile =
      entries.length > problems.length && (!format?.includes('text') || entries.length * 4 >= lines);
    if (isChecksumFile && !head.startsWith('#!') && !document.isClosed && document.languageId === languageId)
      await vscode.languages.setTextDocumentLanguage(document, LANGUAGE);
  };
  const listener = (document: vscode.TextDocument): void => {
    inBackground(consider(document));
  };
  vscode.workspace.textDocuments.forEach(listener);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(listener),
    vscode.workspace.onDidSaveTextDocument(listener),
  );
}
