import * as vscode from 'vscode';
import { mayHoldDigests } from '../../checksums/embedded';
import type { FileSystemContext } from '../engines/file-system-context';

const answers = new WeakMap<vscode.TextDocument, { version: number; isWorthIt: boolean }>();

/**
 * Checks whether a document that is not a checksum file may contain hashes, by its name, its size and a quick scan of
 * its text.
 */
export function isWorthParsing(fileSystem: FileSystemContext, document: vscode.TextDocument): boolean {
  const { version, uri, lineCount } = document;
  const known = answers.get(document);
  if (known?.version === version) return known.isWorthIt;
  const size = (): number => document.offsetAt(new vscode.Position(lineCount, 0));
  const isWorthIt = mayHoldDigests(fileSystem.backend.disk.path, fileSystem.pathOf(uri), size, () =>
    document.getText(),
  );
  answers.set(document, { version, isWorthIt });
  return isWorthIt;
}
