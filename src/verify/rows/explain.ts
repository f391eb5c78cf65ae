// Explains a mismatch that has a common cause, such as changed line endings. The result is still a mismatch.
import { t } from '@vscode/l10n';
import { groupBy } from '../../common/collections';
import { joinNotes } from '../../common/text';
import { statIfPresent } from '../../engine/disk/disk';
import { leadsToOneOf } from '../../engine/disk/same-file';
import type { Backend, TextVariant } from '../../engine/engine';
import type { CancelOptions } from '../../engine/options';
import { describeNoValue } from '../../engine/results';
import { MAX_TEXT_SIZE } from '../../engine/text-variants';
import { actualDigestOf, type Row } from './row';

/** How many bytes one verification may read to explain mismatches. After that, they stay unexplained. */
const MAX_TOTAL_BYTES = 1 << 30;
/** Each file counts as at least this many bytes against that limit. */
const MIN_BYTES_PER_FILE = 4 << 10;

/**
 * A cache of explanations, by actual and expected hash. A check that is repeated after each edit need not compute them
 * again.
 */
export type Explanations = Map<string, TextVariant | null>;

interface Options extends CancelOptions {
  /** The path of the checksum file. */
  readonly path?: string | undefined;
  readonly explanations?: Explanations | undefined;
}

export class Explainer {
  private budget = MAX_TOTAL_BYTES;
  private list: Promise<{ size: number | undefined; isAt: (path: string) => Promise<boolean> }> | undefined;

  constructor(
    private readonly backend: Backend,
    private readonly options: Options,
  ) {}

  async explain(mismatches: readonly Row[]): Promise<void> {
    if (mismatches.length === 0) return;
    const list = await (this.list ??= this.statChecksumFile());
    const toRead: Row[] = [];
    for (const row of mismatches) {
      const { file, algorithm } = row;
      const actual = actualDigestOf(row);
      if (!file || actual === row.expected) continue;
      const known = this.options.explanations?.get(keyOf(row));
      if (actual === undefined) explainAs(row, describeNoValue(file.noValue?.[algorithm.id]));
      else if (file.size === list.size && (await list.isAt(row.path)))
        explainAs(row, t('The checksum file lists itself, so this entry can never match. Remove the entry.'));
      // An empty file gets a note but does not count as explained, because a crash can leave a file empty.
      else if (file.size === 0) row.note = joinNotes(row.note, t('The file is empty.'));
      else if (known !== undefined) explainByVariant(row, known);
      else if (this.mayRead(file.size)) toRead.push(row);
    }
    for (const [id, rows] of groupBy(toRead, ({ algorithm }) => algorithm.id)) await this.tryVariants(rows, id);
  }

  private mayRead(size: number): boolean {
    if (size > MAX_TEXT_SIZE) return false;
    this.budget -= Math.max(size, MIN_BYTES_PER_FILE);
    return this.budget >= 0;
  }

  private async tryVariants(rows: readonly Row[], algorithm: string): Promise<void> {
    const { explanations, signal } = this.options;
    const files = rows.map(({ path, expected }) => ({ path, expected }));
    const variants = await this.backend.engine.findTextVariants(files, algorithm, { signal });
    rows.forEach((row, index) => {
      const variant = variants[index] ?? null;
      explanations?.set(keyOf(row), variant);
      explainByVariant(row, variant);
    });
  }

  private async statChecksumFile(): NonNullable<Explainer['list']> {
    const { disk } = this.backend;
    const { path } = this.options;
    const info = path === undefined ? undefined : await statIfPresent(disk, path);
    return { size: info?.size, isAt: await leadsToOneOf(disk, path === undefined ? [] : [path]) };
  }
}

function keyOf(row: Row): string {
  return `${actualDigestOf(row) ?? ''} ${row.expected}`;
}

function explainAs(row: Row, note: string): void {
  row.note = joinNotes(row.note, note);
  row.isExplained = true;
}

function explainByVariant(row: Row, variant: TextVariant | null): void {
  if (variant === null) return;
  explainAs(row, describeVariant(variant));
  if (variant === 'lf') row.lineEndings = 'LF';
  if (variant === 'crlf') row.lineEndings = 'CRLF';
}

function describeVariant(variant: TextVariant): string {
  switch (variant) {
    case 'lf':
      return t('Only the line endings are different: the file has CRLF (Windows), but LF (Unix) is expected.');
    case 'crlf':
      return t('Only the line endings are different: the file has LF (Unix), but CRLF (Windows) is expected.');
    case 'finalNewline':
      return t('Only the line break at the end of the file is different.');
    case 'bom':
      return t('Only the byte order mark (BOM) at the start of the file is different.');
    case 'lineEndingsAndFinalNewline':
      return t('Only the line endings and the line break at the end of the file are different.');
    case 'lineEndingsAndBom':
      return t('Only the line endings and the byte order mark (BOM) are different.');
    case 'lfsPointer':
      return t('This is a Git LFS pointer to the right file. Run git lfs pull to download the file.');
    case 'otherLfsPointer':
      return t('This is a Git LFS pointer, not the file itself. Run git lfs pull.');
  }
}
