import { parseArgs } from 'node:util';
import { messageOf, UsageError } from '../common/errors';
import type { Backend } from '../engine/engine';
import type { SidecarEngine } from '../engine/sidecar/sidecar-engine';
import { expandWildcards } from './arguments';
import { setGivenFlags } from './given-flags';
import { limitThreads } from './io';
import { suggestionFor } from './suggest';
import { print } from './terminal';

export interface NativeBackend extends Backend {
  readonly engine: SidecarEngine;
}

export interface CliCommand {
  readonly name: string;
  readonly summary: string;
  /** Where `hashwright --help` lists the command. */
  readonly section: 'main' | 'more' | 'advanced';
  /**
   * Examples of the arguments that follow the command's name. The overview shows the first example of each main
   * command.
   */
  readonly examples: readonly string[];
  /** Returns the exit status. */
  run(args: string[], backend: NativeBackend): Promise<number>;
}

export interface Flag {
  readonly help: string;
  /** The placeholder for the flag's value in the help. If it is not set, the flag takes no value. */
  readonly value?: string;
  readonly short?: string;
  readonly repeats?: true;
  /** An alternative name that another tool uses for this flag. */
  readonly alias?: string;
}

export type FlagValues<Flags> = {
  readonly [Name in keyof Flags]?: Flags[Name] extends { repeats: true }
    ? string[]
    : Flags[Name] extends { value: string }
      ? string
      : boolean;
};

interface Definition<Flags> {
  readonly name: string;
  readonly summary: string;
  readonly section: CliCommand['section'];
  readonly examples?: readonly string[];
  readonly operands: string;
  /** The minimum and maximum number of operands. */
  readonly arity: readonly [number, number];
  readonly flags: Flags;
  /**
   * Runs the command and returns the exit status. `order` holds the names of the flags in the order in which they were
   * given.
   */
  run(flags: FlagValues<Flags>, operands: string[], backend: NativeBackend, order: string[]): Promise<number>;
}

const HELP_COLUMN = 30;

export const JSON_FLAG = { json: { help: 'print the result as JSON' } } as const;
export const FORCE_FLAG = { force: { short: 'f', help: 'overwrite existing files' } } as const;

/** Creates a command. Its argument parser, its flag types and its help all come from the one definition. */
export function defineCommand<const Flags extends Record<string, Flag>>(definition: Definition<Flags>): CliCommand {
  const {
    name,
    summary,
    section,
    examples = [],
    operands,
    arity: [minOperands, maxOperands],
  } = definition;
  const flags: [string, Flag][] = Object.entries({
    ...definition.flags,
    threads: { value: 'N', help: 'use at most this many threads' },
    help: { short: 'h', help: 'show this help' },
  });
  return {
    name,
    summary,
    section,
    examples,
    async run(args, backend) {
      const { values, positionals, order } = parse(withoutAliases(args, flags), flags);
      if (values['help']) return print(helpText(definition, flags)).then(() => 0);
      if (positionals.length < minOperands || positionals.length > maxOperands)
        throw new UsageError(`usage: hashwright ${name} ${operands}`);
      setGivenFlags(order);
      limitThreads(
        typeof values['threads'] === 'string' ? parseWholeNumber('--threads', values['threads']) : undefined,
      );
      const takesWildcards = process.platform === 'win32' && maxOperands === Infinity;
      const expanded = takesWildcards ? await expandWildcards(backend.disk, positionals) : positionals;
      return definition.run(values as FlagValues<Flags>, expanded, backend, order);
    },
  };
}

export function oneOf<const Choice extends string>(flag: string, value: string, choices: readonly Choice[]): Choice {
  const choice = choices.find((choice) => choice === value);
  if (choice === undefined) throw new UsageError(`--${flag} must be one of ${choices.join(', ')}, not ${value}`);
  return choice;
}

export function parseWholeNumber(what: string, text: string | undefined): number {
  if (text === undefined) throw new UsageError(`${what} is required`);
  if (!/^\d{1,15}$/.test(text)) throw new UsageError(`${what} must be a whole number, not ${text}`);
  return Number(text);
}

function withoutAliases(args: string[], flags: [string, Flag][]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const nameFor = (given: string): string => flags.find(([, { alias }]) => alias === given)?.[0] ?? given;
  return args.map((arg, index) => (index < end ? arg.replace(/(?<=^--)[a-z]+(?==|$)/, nameFor) : arg));
}

function parse(
  args: string[],
  flags: [string, Flag][],
): { values: Record<string, unknown>; positionals: string[]; order: string[] } {
  const options = flags.map(
    ([name, { value, short, repeats }]) =>
      [name, { type: value ? 'string' : 'boolean', multiple: repeats ?? false, ...(short && { short }) }] as const,
  );
  try {
    const { tokens, ...parsed } = parseArgs({
      args,
      options: Object.fromEntries(options),
      allowPositionals: true,
      tokens: true,
    });
    return { ...parsed, order: tokens.flatMap((token) => (token.kind === 'option' ? token.name : [])) };
  } catch (error) {
    const [message = ''] = messageOf(error).split(/\. |\n/);
    // For `-tag`, Node's error names only the first unknown letter, so find the whole argument for the suggestion.
    const unknown = /^Unknown option '(-.*)'$/.exec(message)?.[1];
    const typed = unknown?.startsWith('--') ? unknown : args.find((arg) => /^-[a-z]{3}/.test(arg))?.replace('-', '--');
    throw new UsageError(
      message +
        (unknown && typed
          ? suggestionFor(
              typed,
              flags.map(([name]) => `--${name}`),
            )
          : ''),
    );
  }
}

function helpText(
  { name, operands, summary, examples = [] }: Pick<Definition<unknown>, 'name' | 'operands' | 'summary' | 'examples'>,
  flags: [string, Flag][],
): string {
  const exampleLines = examples.map((example) => `  $ hashwright ${name} ${example}\n`);
  return [
    `Usage: hashwright ${name} [OPTION…] ${operands}\n`,
    `${summary}.\n`,
    ...(examples.length > 0 ? [`Examples:\n${exampleLines.join('')}`] : []),
    `Options:\n${flags.map(helpLine).join('')}`,
  ].join('\n');
}

function helpLine([name, { short, value, help }]: [string, Flag]): string {
  const usage = `  ${short ? `-${short},` : '   '} --${name} ${value ?? ''}`;
  return usage.length < HELP_COLUMN
    ? `${usage.padEnd(HELP_COLUMN)}${help}\n`
    : `${usage}\n${' '.repeat(HELP_COLUMN)}${help}\n`;
}
