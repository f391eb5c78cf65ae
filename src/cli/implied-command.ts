// Infers the command for a command line that was written for sha256sum, which has no subcommands.
import { existsSync, fstatSync } from 'node:fs';

/** The first word of each command. A file with one of these names must be written as `./check`. */
const COMMAND_WORDS = [
  'hash',
  'check',
  'verify',
  'create',
  'update',
  'compare',
  'duplicates',
  'algorithms',
  'hash-folder',
  'tree',
  'bao',
  'sequence',
  'pbkdf2',
  'help',
];
const PROGRAM_FLAGS = ['--help', '-h', '--version', '-V'];
const CHECK_FLAG = /^(?:--check|-[bqtwz]*c[bqtwz]*)$/;
const SHA256SUM_FLAG = /^-[abtwz]*$|^--(?:$|(?:tag|zero|binary|text|algorithm)\b)/;

/**
 * Returns the arguments with `hash` or `-c` in front, if they imply one of those commands. For example, `a.iso` becomes
 * `hash a.iso`, and `SHA256SUMS -c` becomes `-c SHA256SUMS -c`. Other arguments are returned unchanged.
 */
export function withImpliedCommand(args: readonly string[]): string[] {
  const [first, ...others] = args;
  if (first === undefined) return hasPipedInput() ? ['hash'] : [];
  if (first === 'hash') return hasCheckFlag(others) ? ['-c', ...others] : [...args];
  if (COMMAND_WORDS.includes(first) || PROGRAM_FLAGS.includes(first)) return [...args];
  if (hasCheckFlag(args)) return ['-c', ...args];
  return impliesHash(first, others) ? ['hash', ...args] : [...args];
}

/** A terminal and `/dev/null` are character devices. A script that lost its arguments must not succeed by hashing those. */
function hasPipedInput(): boolean {
  try {
    return !fstatSync(0).isCharacterDevice();
  } catch {
    return false;
  }
}

function hasCheckFlag(args: readonly string[]): boolean {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  return args.slice(0, end).some((arg) => CHECK_FLAG.test(arg));
}

function impliesHash(first: string, others: readonly string[]): boolean {
  if (!first.startsWith('-')) return isPath(first);
  return SHA256SUM_FLAG.test(first) || (others.some(isPath) && !others.some((arg) => COMMAND_WORDS.includes(arg)));
}

/**
 * Checks whether the argument looks like a path or names an existing file. Any other word is probably a mistyped
 * command.
 */
function isPath(arg: string): boolean {
  return /[./\\*?\ufffd]/.test(arg) || existsSync(arg);
}
