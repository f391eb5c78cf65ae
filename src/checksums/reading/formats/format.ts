import { t } from '@vscode/l10n';
import type { Claim } from '../claim';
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
}

export function wrongColumns(): string {
  return t('This row does not have the columns that the header declares.');
}

export function unknownAlgorithm(label: string): string {
  return t('Unknown algorithm: {0}', label);
}
