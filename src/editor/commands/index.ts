import * as vscode from 'vscode';
import type { CommandName } from '../activate';
import { showInfo, reportFailure } from '../messages';
import type { Services } from '../services';
import { chooseAlgorithms } from './choose-algorithms';
import { compareCommand } from './compare';
import { createChecksumFile } from './create-checksum-file';
import { createTreeCommand } from './create-tree';
import { findByHash, findDuplicatesCommand } from './find';
import { hashArchiveCommand, hashFile, hashFolderCommand } from './hash-file';
import { hashFolderAsOne } from './hash-folder';
import { hashWithKey } from './hash-keyed';
import { hashRange, hashSelection, hashText } from './hash-text';
import { clearHistory, showHistory } from './history';
import { addKey, confirmKey, manageKeys } from './keys';
import { addIntegrity, copyCspHash } from './pages';
import { repairCommand } from './repair';
import { showSignature } from './show-signature';
import { locateDamageCommand, verifyRangeCommand } from './trees';
import { applyFix, followRename, restoreLineEndingsOf, updateChecksumFile } from './update-checksum-file';
import { verifyArchiveCommand } from './verify-archive';
import { auditChecksumFile, useBase, verifyBag, verifyChecksumFile, verifyInline } from './verify-checksum-file';
import { verifyAgainstChecksumFile, verifyHash } from './verify-file';
import { verifyCommand } from './verify-selection';

export type CommandHandler = (services: Services, args: readonly unknown[]) => unknown;

/** The handler of each command. A command must also be listed in `activate.ts` and in `package.json`. */
const COMMANDS: Record<CommandName, CommandHandler> = {
  hashFile,
  hashFolder: hashFolderCommand,
  verify: verifyCommand,
  verifyHash,
  verifyAgainst: verifyAgainstChecksumFile,
  verifyChecksumFile,
  auditChecksumFile,
  createChecksumFile,
  updateChecksumFile,
  followRename,
  applyFix,
  restoreLineEndings: restoreLineEndingsOf,
  verifyBag,
  hashArchive: hashArchiveCommand,
  verifyArchive: verifyArchiveCommand,
  copyCspHash,
  addIntegrity,
  confirmKey,
  addKey,
  manageKeys,
  showSignature,
  hashSelection,
  hashText,
  hashRange,
  hashWithKey,
  hashFolderAsOne,
  compare: compareCommand,
  findDuplicates: findDuplicatesCommand,
  findByHash,
  createTree: createTreeCommand,
  locateDamage: locateDamageCommand,
  verifyRange: verifyRangeCommand,
  repair: repairCommand,
  showHistory,
  clearHistory,
  chooseAlgorithms,
  showPanel: ({ panel }) => {
    panel.show(true);
  },
  copyActiveDigest: ({ statusBar }) => statusBar.click(),
  verifyInline,
  useBase,
  async revealLine(_, [uri, line]) {
    if (!(uri instanceof vscode.Uri) || typeof line !== 'number') return;
    const selection = new vscode.Range(line, 0, line, 0);
    (await vscode.window.showTextDocument(uri, { selection })).revealRange(
      selection,
      vscode.TextEditorRevealType.InCenterIfOutsideViewport,
    );
  },
  showNotes: (_, [, notes]) => {
    if (Array.isArray(notes)) showInfo(notes.join(' '));
  },
  cancelInline: ({ inline }, [uri]) => {
    if (uri instanceof vscode.Uri) inline.checkOf(uri)?.cancel();
  },
};

export async function runCommand(services: Services, name: CommandName, args: readonly unknown[]): Promise<unknown> {
  try {
    return await COMMANDS[name](services, await withRealNames(services, args));
  } catch (error) {
    reportFailure(error);
    return undefined;
  }
}

/**
 * Replaces URI arguments with those of the real files. For a name that is not valid Unicode, the Explorer shows U+FFFD
 * and passes that altered name to commands.
 */
function withRealNames(services: Services, args: readonly unknown[]): Promise<unknown[]> {
  const real = async (arg: unknown): Promise<unknown> => {
    if (Array.isArray(arg) && arg[0] instanceof vscode.Uri) return withRealNames(services, arg);
    return arg instanceof vscode.Uri && arg.path.includes('\ufffd') ? services.fileSystems.of(arg).realUriOf(arg) : arg;
  };
  return Promise.all(args.map(real));
}
