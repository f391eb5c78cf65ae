// The text of `hashwright --help`, and of the help for a group of commands such as `hashwright tree --help`.
import type { CliCommand } from './command';

const NAME_COLUMN = 19;

const INTRODUCTION = `Hashwright computes the hashes of files, and checks that files are what they should be.

Usage: hashwright COMMAND [OPTION…] [ARGUMENT…]
       hashwright [FILE…]            (hash, as sha256sum does)
       hashwright -c CHECKSUM_FILE   (check, as sha256sum -c does)
`;

const CONCLUSION = `Run 'hashwright COMMAND --help' to see a command's options.
Exit status: 0 for success, 1 if something failed or could not be checked, 2 for wrong usage.
`;

export function overview(commands: readonly CliCommand[]): string {
  const section = (title: string, name: CliCommand['section']): string =>
    `${title}:\n${commandLines(commands.filter((command) => command.section === name))}`;
  return [
    INTRODUCTION,
    section('Commands', 'main'),
    section('More commands', 'more'),
    section('Advanced', 'advanced'),
    CONCLUSION,
  ].join('\n');
}

export function groupOverview(group: string, commands: readonly CliCommand[]): string {
  return [`Usage: hashwright ${group} COMMAND [OPTION…] [ARGUMENT…]\n`, commandLines(commands), CONCLUSION].join('\n');
}

function commandLines(commands: readonly CliCommand[]): string {
  return commands
    .map(({ name, summary, section, examples: [example] }) => {
      const line = `  ${name.padEnd(NAME_COLUMN)}${summary}\n`;
      if (section !== 'main' || example === undefined) return line;
      return `${line}  ${' '.repeat(NAME_COLUMN)}  $ hashwright ${name} ${example}\n`;
    })
    .join('');
}
