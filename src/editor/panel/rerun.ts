// A command and its arguments, in a form that can be saved and run again after a reload.
import * as vscode from 'vscode';
import type { RerunCommand, CommandOptions } from '../../present/panel/result';
import type { CommandName } from '../activate';

export function rerunCommand(
  command: CommandName,
  uris: readonly vscode.Uri[],
  options?: CommandOptions,
): RerunCommand {
  return { command: `hashwright.${command}`, uris: uris.map(String), options };
}

/** Runs a saved command. It passes the same arguments as a context menu, followed by the options. */
export function executeRerun({ command, uris, options }: RerunCommand): Thenable<unknown> {
  const parsed = uris.map((uri) => vscode.Uri.parse(uri));
  return vscode.commands.executeCommand(command, parsed[0], parsed, options);
}

export function optionsIn([, , options]: readonly unknown[]): CommandOptions {
  return typeof options === 'object' && options !== null ? options : {};
}
