import { t } from '@vscode/l10n';
import { Pacer } from '../../common/pace';
import { joinPieces } from '../../common/pieces';
import { joinNotes } from '../../common/text';
import { readAtMost, toFileError } from '../../engine/disk/disk';
import { leadsToOneOf } from '../../engine/disk/same-file';
import type { Backend } from '../../engine/engine';
import { hashBytes } from '../../engine/hashing';
import type { Cancellable } from '../../engine/options';
import { describeNoValue } from '../../engine/results';
import { actualOf, type Row } from './row';

export const LARGEST_TEXT = 4 << 20;
/** For one verification. Past this, mismatches go unexplained. */
const MOST_BYTES = 256 << 20;

/** By actual and expected digest, so that a check repeated after each edit need not work them out again. */
export type Explanations = Map<string, Cause | undefined>;

type Cause = Pick<Row, 'note' | 'lineEndings'>;

interface Options extends Cancellable {
  readonly path?: string | undefined;
  readonly explanations?: Explanations | undefined;
}

/** Says why a file differs, where the cause is a common accident. It remains a mismatch. */
export class Explainer {
  private budget = MOST_BYTES;
  private listTest: ReturnType<typeof leadsToOneOf> | undefined;

  constructor(
    private readonly backend: Backend,
    private readonly options: Options,
  ) {}

  async explain(row: Row): Promise<void> {
    const cause = await this.cause(row);
    // A crash can leave a file empty, so that explains nothing.
    const empty = row.file?.size === 0 && actualOf(row) !== row.expected ? t('The file is empty.') : undefined;
    row.note = joinNotes(row.note, cause?.note ?? empty);
    if (cause) row.isExplained = true;
    if (cause?.lineEndings) row.lineEndings = cause.lineEndings;
  }

  private async cause(row: Row): Promise<Cause | undefined> {
    const actual = actualOf(row);
    if (!row.file || actual === row.expected) return undefined;
    if (actual === undefined) return { note: describeNoValue(row.file.noValue?.[row.algorithm.id]) };
    if (await this.isTheList(row.path))
      return { note: t('The checksum file lists itself, and no file can hold its own digest.') };
    if (row.file.size === 0) return undefined;

    const key = `${actual} ${row.expected}`;
    if (this.options.explanations?.has(key)) return this.options.explanations.get(key);
    if (row.file.size > LARGEST_TEXT || (this.budget -= Math.max(row.file.size, 16 << 10)) < 0) return undefined;
    const bytes = await readAtMost(this.backend.disk.read(row.path), LARGEST_TEXT).catch(toFileError);
    const cause = bytes instanceof Uint8Array ? await this.causeInText(bytes, row) : undefined;
    this.options.explanations?.set(key, cause);
    return cause;
  }

  private async isTheList(path: string): Promise<boolean> {
    return (await (this.listTest ??= leadsToOneOf(this.backend.disk, [this.options.path ?? []].flat())))(path);
  }

  private async causeInText(bytes: Uint8Array, { algorithm, expected }: Row): Promise<Cause | undefined> {
    if (bytes.includes(0)) return undefined;
    const pointer = /^version https:\/\/git-lfs\S+\r?\noid sha256:(\w+)/.exec(
      new TextDecoder().decode(bytes.subarray(0, 256)),
    );
    if (pointer) {
      const note =
        pointer[1] === expected
          ? t('This is a Git LFS pointer to the right file. Run git lfs pull.')
          : t('This is a Git LFS pointer, not the file itself. Run git lfs pull.');
      return { note };
    }
    for (const [variant, note, lineEndings] of variantsOf(bytes)) {
      const { digests } = await hashBytes(this.backend.engine, variant, [algorithm.id], {
        signal: this.options.signal,
      });
      if (digests[algorithm.id] === expected) return { note, lineEndings };
    }
    return undefined;
  }
}

const [LF, CR] = [10, 13];
const BOM = [0xef, 0xbb, 0xbf];

type Variant = [bytes: Uint8Array, note: string, lineEndings?: Row['lineEndings']];

/** The text as it would be before one or two of the changes that editors and Git make. */
function* variantsOf(bytes: Uint8Array): Generator<Variant> {
  const withLf = withLineEndings(bytes, 'LF');
  const endings: Variant[] = [
    [withLf, t('It differs only in line endings: it has CRLF where LF is expected.'), 'LF'],
    [withCrLf(withLf), t('It differs only in line endings: it has LF where CRLF is expected.'), 'CRLF'],
  ];
  const converted = endings.filter(([variant]) => variant.length !== bytes.length);
  yield* converted;
  yield [toggleFinalNewline(bytes), t('It differs only in its final newline.')];
  yield [toggleBom(bytes), t('It differs only in a byte order mark (BOM).')];
  for (const [variant] of converted) {
    yield [toggleFinalNewline(variant), t('It differs only in line endings and its final newline.')];
    yield [toggleBom(variant), t('It differs only in line endings and a byte order mark (BOM).')];
  }
}

export function withLineEndings(bytes: Uint8Array, endings: 'LF' | 'CRLF'): Uint8Array {
  const withLf = bytes.filter((byte, index) => byte !== CR || bytes[index + 1] !== LF);
  return endings === 'LF' ? withLf : withCrLf(withLf);
}

function withCrLf(bytes: Uint8Array): Uint8Array {
  const result = new Uint8Array(bytes.length * 2);
  let length = 0;
  for (const byte of bytes) {
    if (byte === LF) result[length++] = CR;
    result[length++] = byte;
  }
  return result.subarray(0, length);
}

function toggleFinalNewline(bytes: Uint8Array): Uint8Array {
  if (bytes.at(-1) === LF) return bytes.subarray(0, bytes.at(-2) === CR ? -2 : -1);
  return joinPieces([bytes, bytes.includes(CR) ? [CR, LF] : [LF]]);
}

function toggleBom(bytes: Uint8Array): Uint8Array {
  return BOM.every((byte, index) => bytes[index] === byte) ? bytes.subarray(BOM.length) : joinPieces([BOM, bytes]);
}

/** Notes each mismatch whose expected digest is that of another file of the list, or the other way round. */
export async function noteSwappedDigests(rows: readonly Row[], signal: AbortSignal | undefined): Promise<void> {
  const mismatches = rows.filter(({ status }) => status === 'mismatch');
  if (mismatches.length === 0) return;
  const sought = new Set(mismatches.flatMap((row) => [row.expected, actualOf(row)]));
  const [holders, listedFor] = [new Map<string | undefined, Row>(), new Map<string | undefined, Row>()];
  const pacer = new Pacer(signal);
  await pacer.each(rows, (row) => {
    if (row.file?.size !== 0 && sought.has(actualOf(row))) holders.set(actualOf(row), row);
    if (sought.has(row.expected)) listedFor.set(row.expected, row);
  });
  await pacer.each(mismatches, (row) => {
    const [holder, owner] = [
      holders.get(row.expected),
      row.file?.size === 0 ? undefined : listedFor.get(actualOf(row)),
    ];
    const hasOthersContent = owner !== undefined && owner.path !== row.path;
    if (holder && holder.path !== row.path)
      row.note = joinNotes(row.note, t('The listed digest belongs to {0}.', holder.name));
    else if (hasOthersContent)
      row.note = joinNotes(row.note, t('The file has the digest that is listed for {0}.', owner.name));
    // An intact duplicate also has the listed digest, and explains nothing.
    if (hasOthersContent) row.isExplained = true;
  });
}
