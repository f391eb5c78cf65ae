import { t } from '@vscode/l10n';
import type { Claim } from '../claim';
import type { Entry } from '../entry';
import type { Mould } from '../entry-table';
import type { Page } from '../page';
import type { Statement } from '../statement';

/** What a grammar made of the lines from the one that it was given. */
export interface Passage {
  readonly claims?: readonly Claim[];
  readonly problem?: string | undefined;
  /** Set if it took more than the one line. */
  readonly lastLine?: number;
  /** Reads the lines that follow, until it leaves one: the rows under a header. */
  readonly next?: Grammar | undefined;
  /**
   * Set if people type such lines too, with more than a name in the name's place: `clear` where a mark or two spaces
   * set the name off, `loose` where nothing does.
   */
  readonly typable?: 'clear' | 'loose';
}

/** Returns nothing if line `at`, whose text is `line`, is not of this grammar. */
export type Grammar = (line: string, at: number, page: Page, implied: Statement | undefined) => Passage | undefined;

/** The output of a tool. */
export interface Format {
  /** What the report calls it. */
  readonly name: string;
  readonly read: Grammar;
  /** Some of its lines begin as comments do. */
  readonly readsComments?: true;
  /** The shape of the lines that it would read just as it read `model` from `line`, if it has one to offer. */
  readonly mould?: (model: Entry, line: string) => Mould | undefined;
}

/** Hex in the model's case. Spelt out in single ranges, it takes a sixth of the time that `[0-9a-f]{64}` does. */
export function hexLike({ written }: Entry): string {
  const [within, notWithin] = /[A-F]/.test(written) ? ['[0-F]', '[^:-@]'] : ['[0-f]', '[^:-`]'];
  return `(?=${within.repeat(written.length)})${notWithin.repeat(written.length)}`;
}

export function wrongColumns(): string {
  return t('This row does not have the columns that the header declares.');
}

export function unknownAlgorithm(label: string): string {
  return t('Unknown algorithm: {0}', label);
}
