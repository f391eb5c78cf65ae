import { setFlagsFromString } from 'node:v8';
import { messageOf, UsageError } from '../common/errors';
import { ExistsError } from '../engine/disk/disk';
import { nodeDisk } from '../engine/disk/node-disk';
import { bundledSidecar } from '../engine/sidecar/process';
import { SidecarEngine } from '../engine/sidecar/sidecar-engine';
import type { Command } from './command';
import { algorithms } from './commands/algorithms';
import { baoCommands } from './commands/bao';
import { check } from './commands/check';
import { compareCommand, duplicates, folderHash } from './commands/folders';
import { hash } from './commands/hash';
import { pbkdf2 } from './commands/pbkdf2';
import { sequenceCommands } from './commands/sequence';
import { treeCommands } from './commands/tree';
import { ioOverrides } from './io';
import { complain, endQuietlyOnClosedPipe, print } from './terminal';

declare const HASHWRIGHT_VERSION: string;

const COMMANDS: readonly Command[] = [
  hash,
  check,
  algorithms,
  pbkdf2,
  compareCommand,
  duplicates,
  folderHash,
  ...treeCommands,
  ...baoCommands,
  ...sequenceCommands,
];

async function main(args: string[]): Promise<number> {
  if (args[0] === '--version' || args[0] === '-V') return print(`hashwright ${HASHWRIGHT_VERSION}\n`).then(() => 0);
  const command = COMMANDS.find(({ name }) => name.split(' ').every((word, index) => args[index] === word));
  const family = COMMANDS.filter(({ name }) => name.startsWith(`${args[0] ?? ''} `));
  if (!command) {
    const help = overview(family.length > 0 ? family : COMMANDS);
    if (['--help', '-h', 'help'].includes(args[family.length > 0 ? 1 : 0] ?? '')) return print(help).then(() => 0);
    if (args.length > 0) complain(`unknown command: ${args.slice(0, family.length > 0 ? 2 : 1).join(' ')}`);
    process.stderr.write(help);
    return 2;
  }

  try {
    const io = ioOverrides();
    const engine = new SidecarEngine({ binary: bundledSidecar(__dirname), io: () => io });
    return await command.run(args.slice(command.name.split(' ').length), { engine, disk: nodeDisk });
  } catch (error) {
    complain(messageOf(error) + (error instanceof ExistsError ? ' Give --force to replace it.' : ''));
    if (!(error instanceof UsageError)) return 1;
    process.stderr.write(`Try 'hashwright ${command.name} --help'.\n`);
    return 2;
  }
}

function overview(commands: readonly Command[]): string {
  const lines = commands.map(({ name, summary }) => `  ${name.padEnd(19)}${summary}\n`);
  return `Usage: hashwright COMMAND [OPTION…] [ARGUMENT…]\n\n${lines.join('')}\nEach takes --help. Exit status: 0 if all is well, 1 if not, 2 for wrong usage.\n`;
}

// A long list is all long-lived objects, which a young generation that grows slowly copies over and over.
setFlagsFromString('--semi-space-growth-factor=16');
endQuietlyOnClosedPipe();
// Should the program ever end with its work unfinished, that must not look like success.
process.exitCode = 1;
void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
