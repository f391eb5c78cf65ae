import { t } from '@vscode/l10n';
import type { RawEntry } from '../raw-entry';
import type { Entry } from '../entry';
import type { LineTemplate } from '../entry-table';
import type { ChecksumText } from '../checksum-text';
import type { AlgorithmHint } from '../algorithm-hint';

/** The result of parsing one or more lines, starting at the line that the parser was given. */
export interface ParsedLines {
  readonly rawEntries?: readonly RawEntry[];
  readonly problem?: string | undefined;
  /** The last line that was consumed. Set only if there was more than one. */
  readonly lastLine?: number;
  /**
   * The parser to try first on the next line, such as the parser of the rows under a header. Return it with every row
   * to keep it. For a damaged row, return `{ problem, next }`: returning `undefined` lets the other formats and the
   * free-form reader have the line.
   */
  readonly next?: LineParser | undefined;
  /**
   * Set if free-form text can also look like this, with extra text in the position of the name. `clear` means that a
   * marker or two spaces separate the name, and `loose` means that nothing does.
   */
  readonly nameSeparation?: 'clear' | 'loose';
}

/** Parses line `at`, whose text is `line`. Returns `undefined` if the line is not in this format. */
export type LineParser = (
  line: string,
  at: number,
  checksumText: ChecksumText,
  implied: AlgorithmHint | undefined,
) => ParsedLines | undefined;

/** The output format of a tool. */
export interface Format {
  /** The format's name, as shown in reports and in JSON. */
  readonly name: string;
  readonly read: LineParser;
  /** Set if every line under the header should be a row, so that any other line there may be a truncated row. */
  readonly isTable?: true;
  /** Set if some of the format's lines begin like comments. */
  readonly readsComments?: true;
  /**
   * Returns a template for the lines that this format would parse in the same way as it parsed `model` from `line`, if
   * there is one.
   */
  readonly template?: (model: Entry, line: string) => LineTemplate | undefined;
}

/**
 * Returns a pattern for hex with the same length and letter case as the model's digest. It is written as repeated
 * single ranges, which takes a sixth of the time of `[0-9a-f]{64}`.
 */
export function hexLike({ written }: Entry): string {
  const [within, notWithin] = /[A-F]/.test(written) ? ['[0-F]', '[^:-@]'] : ['[0-f]', '[^:-`]'];
  return `(?=${within.repeat(written.length)})${notWithin.repeat(written.length)}`;
}

export function wrongColumnsMessage(): string {
  return t('This row does not have the columns that the header declares.');
}

export function unknownAlgorithmMessage(label: string): string {
  return t('Unknown algorithm: {0}', label);
}
