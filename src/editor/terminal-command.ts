// Puts the `hashwright` command on the PATH of the editor's terminals, if the user has turned that on.
import { chmod, stat } from 'node:fs/promises';
import path from 'node:path';
import * as vscode from 'vscode';

const SETTING = 'hashwright.terminalCommand';
// This file runs while the editor starts, so it uses the editor's translation function instead of loading a library.
const { t } = vscode.l10n;

export function watchTerminalSetting(context: vscode.ExtensionContext): vscode.Disposable {
  void applySetting(context);
  return vscode.workspace.onDidChangeConfiguration((event) => {
    if (event.affectsConfiguration(SETTING)) void applySetting(context);
  });
}

function isEnabled(): boolean {
  return vscode.workspace.getConfiguration().get(SETTING) === true;
}

async function applySetting(context: vscode.ExtensionContext): Promise<void> {
  const environment = context.environmentVariableCollection;
  const launchers = context.asAbsolutePath('dist/terminal');
  const canRun = isEnabled() && (await prepare(context, launchers));
  // The setting may have been turned off during the wait.
  if (!canRun || !isEnabled()) {
    environment.clear();
    return;
  }
  environment.description = t('Adds the hashwright command.');
  environment.replace('HASHWRIGHT_EDITOR_NODE', process.execPath);
  // A login shell's profile may reset PATH, so shell integration adds the folder again after the profile has run. This
  // is skipped on Windows, where Git Bash has already converted PATH to another format by then.
  environment.prepend('PATH', launchers + path.delimiter, {
    applyAtProcessCreation: true,
    applyAtShellIntegration: process.platform !== 'win32',
  });
}

/** Checks whether this package can run the command, and tells the user if it cannot. */
async function prepare(context: vscode.ExtensionContext, launchers: string): Promise<boolean> {
  const hasSidecar = await stat(context.asAbsolutePath('dist/bin')).catch(() => undefined);
  if (!hasSidecar) {
    void vscode.window.showWarningMessage(
      t(
        'This version of Hashwright cannot be used in a terminal. For that, install the version for your operating system.',
      ),
    );
    return false;
  }
  // A package that was made on Windows loses the executable bit. In a read-only installation, the bit is already set.
  await chmod(path.join(launchers, 'hashwright'), 0o755).catch(() => undefined);
  return true;
}
