import { messageOf, UsageError } from '../common/errors';
import { ExistsError } from '../engine/disk/disk';
import { nodeDisk } from '../engine/disk/node-disk';
import { bundledSidecar, type SidecarProcess } from '../engine/sidecar/process';
import { SidecarEngine } from '../engine/sidecar/sidecar-engine';
import { locateLibraries } from '../signatures/libraries';
import { restoreArguments } from './arguments';
import type { CliCommand } from './command';
import { withImpliedCommand } from './implied-command';
import { groupOverview, overview } from './help';
import { InterruptedError } from './interruption';
import { ioOverrides, threadLimit } from './io';
import { suggestionFor } from './suggest';
import { printToStderr, endQuietlyOnClosedPipe, print } from './terminal';

declare const HASHWRIGHT_VERSION: string;

/**
 * Runs one command line and returns its exit status. It leaves no sidecar or signal handler behind, so a process may
 * call it again. Each file in `programs/` is built as a separate bundle.
 */
export type Program = (args: string[], spawned?: SidecarProcess) => Promise<number>;

export function createProgram(commands: readonly CliCommand[]): Program {
  return async (given, spawned) => {
    const args = withImpliedCommand(restoreArguments(given));
    const engine = new SidecarEngine({
      binary: bundledSidecar(__dirname),
      io: ioOverrides,
      threads: threadLimit,
      spawned,
    });
    // If the sidecar fails to start, the first real request reports the error.
    if (spawned) engine.start().catch(() => undefined);
    endQuietlyOnClosedPipe();
    locateLibraries(() => ({ disk: nodeDisk, path: __dirname }));
    try {
      return await dispatch(commands, args, engine);
    } finally {
      engine.dispose();
    }
  };
}

async function dispatch(commands: readonly CliCommand[], args: string[], engine: SidecarEngine): Promise<number> {
  if (args[0] === '--version' || args[0] === '-V') return print(`hashwright ${HASHWRIGHT_VERSION}\n`).then(() => 0);
  const command = commands.find(({ name }) => name.split(' ').every((word, index) => args[index] === word));
  if (!command) return printHelpOrUnknownCommand(commands, args);
  try {
    // Validate the environment variables now, so that a bad value is a usage error even if the command reads no file.
    ioOverrides();
    return await command.run(args.slice(command.name.split(' ').length), { engine, disk: nodeDisk });
  } catch (error) {
    if (error instanceof InterruptedError) {
      printToStderr(error.message);
      return 130;
    }
    printToStderr(messageOf(error) + (error instanceof ExistsError ? ' Use --force to replace it.' : ''));
    if (!(error instanceof UsageError)) return 1;
    process.stderr.write(`Try 'hashwright ${command.name} --help'.\n`);
    return 2;
  }
}

/** Prints the help, or reports an unknown command. Returns the exit status. */
async function printHelpOrUnknownCommand(commands: readonly CliCommand[], args: string[]): Promise<number> {
  const [first = ''] = args;
  const group = commands.filter(({ name }) => name.startsWith(`${first} `));
  const isGroup = group.length > 0;
  const help = isGroup ? groupOverview(first, group) : overview(commands);
  const word = args[isGroup ? 1 : 0];
  if (word === undefined) {
    process.stderr.write(help);
    return 2;
  }
  if (['--help', '-h', 'help'].includes(word)) return print(help).then(() => 0);

  if (isGroup) {
    const typed = `${first} ${word}`;
    const names = group.map(({ name }) => name);
    printToStderr(`unknown command: ${typed}${suggestionFor(typed, names)}`);
  } else {
    const words = [...commands.map(({ name }) => name.replace(/ .*/, '')), '--help', '--version', '--check', '--tag'];
    const problem = word.startsWith('-') ? 'a command must come before this option' : 'no such command or file';
    printToStderr(`${problem}: ${word}${suggestionFor(word, words)}`);
  }
  process.stderr.write(`Try 'hashwright ${isGroup ? `${first} ` : ''}--help'.\n`);
  return 2;
}
