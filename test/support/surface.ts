// The names that the current build offers to programs, in the form of a release's surface.json.
import { readFileSync } from 'node:fs';
import { cli } from './command-line';
import { api, inProject } from './product';

const { contributes } = JSON.parse(readFileSync(inProject('package.json'), 'utf8'));

export const commandIds = () => contributes.commands.map(({ command }) => command);

export function settings() {
  const entries = Object.entries(contributes.configuration.properties).map(([name, setting]) => {
    const { type, default: usual, enum: choices, items, minimum } = setting;
    return [name, { type, default: usual, enum: choices ?? items?.enum, minimum }];
  });
  return Object.fromEntries(entries);
}

/** Such as `hashFiles` and `tree.create`. */
export function apiFunctions(group = api(), prefix = ''): string[] {
  return Object.entries(group).flatMap(([name, member]) =>
    typeof member === 'function' ? prefix + name : apiFunctions(member, `${prefix}${name}.`),
  );
}

export async function commandNames() {
  const { stdout } = await cli('.', ['--help']);
  return Array.from(stdout.matchAll(/^ {2}(\S+(?: \S+)?) {2}/gm), ([, name]) => name);
}

/** Such as `-a --algorithm VALUE`. */
export async function flagsOf(command: string) {
  const { stdout } = await cli('.', [...command.split(' '), '--help']);
  return Array.from(stdout.matchAll(/^ {2}(?:(-\w), | {4})(--[a-z-]+)( \S)?/gm), ([, short, long, value]) =>
    [short, long, value && 'VALUE'].filter(Boolean).join(' '),
  );
}
