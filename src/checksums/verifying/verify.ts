import { t } from '@vscode/l10n';
import { addTo, groupBy, itemAt, unique } from '../../common/collections';
import { eachLimited, Pacer } from '../../common/pace';
import { joinNotes } from '../../common/text';
import { candidatesFor, isProofWhenGuessed, weakGuessNote } from '../../digests/candidates';
import { labelOf, type Algorithm } from '../../digests/catalogue';
import { describeError, needsNativeEngine, type Backend, type FileError, type FileResult } from '../../engine/engine';
import type { ChecksumList, Entry } from '../reading/list';
import { Explainer, noteSwappedDigests, type Explanations } from './explain';
import { otherBase, shownFolder, type Whereabouts } from '../finding/base';
import { Finder } from '../finding/finder';
import { Folders, tidyName } from '../finding/folders';
import { isOpenGuess, otherAlgorithms, whyNoProofOfDamage } from './guessing';
import { reportOn, type Report, type Row, type Surroundings } from './report';

const FIRST_BATCH = 128;
const LARGEST_BATCH = 2048;
/** One batch is hashed while the last is judged. */
const BATCHES_AT_ONCE = 2;

export interface VerifyOptions extends Whereabouts {
  /** Verifies these entries alone. The others still have their say in which file a name leads to. */
  readonly only?: readonly Entry[] | undefined;
  /** Another folder in which the user may have expected the files to be. */
  readonly workingFolder?: string | undefined;
  readonly ignoreMissing?: boolean | undefined;
  /** Work starts here, so that what the user is looking at comes first. */
  readonly startLine?: number | undefined;
  readonly explanations?: Explanations | undefined;
  /** Called with the rows of one file when their status is final. Their notes may still grow. */
  readonly onFile?: ((rows: readonly Row[]) => void) | undefined;
  /** The share of the files that is done, counting large files by their bytes. */
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

/** The rows of one name. */
type File = Row[];

export async function verifyChecksums(backend: Backend, list: ChecksumList, options: VerifyOptions): Promise<Report> {
  const finder = await Finder.open(new Folders(backend.disk), list.entries, options);
  return new Verification(backend, finder, options).run(list);
}

class Verification {
  private readonly explainer: Explainer;
  /** For each likeliest algorithm, another that this list has turned out to use. */
  private readonly learned = new Map<Algorithm, Algorithm>();
  private fileCount = 0;
  private filesDone = 0;

  constructor(
    private readonly backend: Backend,
    private readonly finder: Finder,
    private readonly options: VerifyOptions,
  ) {
    this.explainer = new Explainer(backend, options);
  }

  async run(list: ChecksumList): Promise<Report> {
    const { signal, startLine = 0, only } = this.options;
    const rows: Row[] = [];
    const byName = new Map<string, File>();
    await new Pacer(signal).each(only ?? list.entries, (entry) => {
      const row = this.rowFor(entry);
      rows.push(row);
      addTo(byName, entry.name, row);
    });
    const files = [...byName.values()];
    this.fileCount = files.length;
    const first = Math.max(
      0,
      files.findIndex((file) => itemAt(file, 0).entry.lastLine >= startLine),
    );
    await eachLimited(batchesOf(files, first), BATCHES_AT_ONCE, (batch) => this.verifyBatch(batch));
    await noteSwappedDigests(rows, signal);
    return reportOn(list, rows, files, await this.surroundings(list, files));
  }

  private async surroundings(list: ChecksumList, files: readonly File[]): Promise<Surroundings> {
    const { folders, base } = this.finder;
    const { only, workingFolder, folder } = this.options;
    const missing = only
      ? []
      : files.flatMap(([row]) => (row?.status === 'missing' || row?.status === 'ignored' ? row.entry.name : []));
    const other = missing.length > 0 ? await otherBase(folders, missing, base, this.options, workingFolder) : undefined;
    const offer = other && t('Files that are missing here are in {0}.', shownFolder(folders.disk.path, folder, other));
    return {
      base,
      otherBase: other,
      notes: [...list.notes, base.note ?? [], ...this.finder.notes, offer ?? []].flat(),
    };
  }

  private rowFor(entry: Entry): Row {
    const path = this.finder.pathOf(entry.name);
    const { name, algorithm, expected } = entry;
    return { entry, name, path, status: 'held', algorithm, expected, file: undefined, note: entry.extras?.note };
  }

  private async verifyBatch(files: File[]): Promise<void> {
    const unsettled: File[] = [];
    const isContested = (file: File): boolean => this.finder.isContested(itemAt(file, 0).entry);
    const absent = files.filter(isContested);
    const take = (file: File, result: FileResult, orElse?: File[]): void => {
      if (orElse && result.error && isNotThere(result.error)) orElse.push(file);
      else if (this.compare(file, result)) this.settle(file);
      else unsettled.push(file);
    };
    await this.hash(
      absent.length > 0 ? files.filter((file) => !isContested(file)) : files,
      this.likeliestAlgorithms,
      (file, result) => {
        take(file, result, absent);
      },
    );
    await this.hash(await this.lookElsewhere(absent), this.likeliestAlgorithms, take);

    const guessable = unsettled.filter((file) => file.some(isOpenGuess));
    await this.hash(
      guessable,
      otherAlgorithms,
      (file, result) => {
        this.guess(file, result);
      },
      true,
    );
    await eachLimited(unsettled, 4, async (file) => {
      for (const row of file) {
        const doubt = row.status === 'mismatch' ? whyNoProofOfDamage(row, file) : undefined;
        if (doubt !== undefined) conclude(row, 'refused', doubt);
        else if (row.status === 'mismatch') await this.explainer.explain(row);
      }
      this.settle(file);
    });
  }

  private readonly likeliestAlgorithms = (file: File): string[] => {
    const ids = file.map(({ algorithm }) => algorithm.id);
    for (const { entry } of this.learned.size > 0 ? file : []) {
      const other = entry.isStated ? undefined : this.learned.get(entry.algorithm);
      if (other) ids.push(other.id);
    }
    return ids.length === 1 ? ids : unique(ids).sort();
  };

  /** Reads each file once for all of its algorithms. */
  private async hash(
    files: File[],
    algorithmsOf: (file: File) => string[],
    onFile: (file: File, result: FileResult) => void,
    isGuess = false,
  ): Promise<void> {
    const { signal, onProgress } = this.options;
    for (const [key, group] of groupBy(files, (file) => algorithmsOf(file).join())) {
      const lacking = await this.backend.engine.lacks(key.split(','));
      const algorithms = key.split(',').filter((id) => !lacking.includes(id));
      for (const row of isGuess || lacking.length === 0 ? [] : group.flat()) {
        if (lacking.includes(row.algorithm.id)) conclude(row, 'refused', needsNativeEngine(row.algorithm.label));
      }
      if (algorithms.length === 0) {
        if (!isGuess) for (const file of group) this.settle(file);
        continue;
      }
      const underWay = new Map<number, number>();
      await this.backend.engine.hashFiles(
        group.map((file) => itemAt(file, 0).path),
        algorithms,
        {
          signal,
          onFile: (index, result) => {
            underWay.delete(index);
            onFile(itemAt(group, index), result);
          },
          onProgress:
            onProgress &&
            ((index, bytesDone, size) => {
              underWay.set(index, bytesDone / size);
              onProgress([...underWay.values()].reduce((sum, part) => sum + part, this.filesDone) / this.fileCount);
            }),
        },
      );
    }
  }

  /** Returns false if there is a mismatch to look into. */
  private compare(file: File, result: FileResult): boolean {
    let isSettled = true;
    for (const row of file) {
      if (row.status === 'refused') continue;
      if (result.error) {
        this.fail(row, result.error);
        continue;
      }
      row.file = result;
      row.status = 'mismatch';
      if (result.digests[row.algorithm.id] === row.expected) this.accept(row);
      else if (this.learned.size > 0 && !row.entry.isStated) this.tryCandidates(row);
      isSettled &&= (row.status as Row['status']) === 'ok';
    }
    return isSettled;
  }

  private guess(file: File, result: FileResult): void {
    for (const row of result.error ? [] : file.filter(isOpenGuess)) {
      if (result.error || !row.file) continue;
      row.file = { ...row.file, digests: { ...row.file.digests, ...result.digests } };
      const weak = this.tryCandidates(row);
      if (weak) row.note = joinNotes(row.note, weakGuessNote(weak));
    }
  }

  /** Returns an algorithm that matches but proves nothing, if that is all there is. */
  private tryCandidates(row: Row): Algorithm | undefined {
    const matches = candidatesFor(row.entry.written).filter(
      ({ algorithm, digest }) => row.file?.digests[algorithm.id] === digest,
    );
    const proof = matches.find(({ algorithm }) => isProofWhenGuessed(algorithm));
    if (!proof) return matches[0]?.algorithm;
    this.learned.set(row.entry.algorithm, proof.algorithm);
    row.note = joinNotes(row.note, t('The algorithm is not stated; it matches as {0}.', labelOf(proof.algorithm.id)));
    row.algorithm = proof.algorithm;
    row.expected = proof.digest;
    this.accept(row);
    return undefined;
  }

  private accept(row: Row): void {
    const listed = row.entry.extras?.size?.bytes;
    if (listed === undefined || listed === row.file?.size) row.status = 'ok';
    else
      row.note = joinNotes(
        row.note,
        t('The digest matches, but the size is {0} bytes, not {1}.', row.file?.size ?? 0, listed),
      );
  }

  private fail(row: Row, error: FileError): void {
    if (error.code === 'outside' || error.code === 'overBudget') conclude(row, 'held', error.message);
    else if (isNotThere(error)) conclude(row, this.options.ignoreMissing ? 'ignored' : 'missing', undefined);
    else conclude(row, 'unreadable', describeError(error));
  }

  /** Settles the files that are nowhere, and returns the others with their new paths. */
  private async lookElsewhere(files: File[]): Promise<File[]> {
    const relocated: File[] = [];
    const pacer = new Pacer(this.options.signal);
    for (const file of files) {
      const finding = await this.finder.find(itemAt(file, 0).entry);
      const absent = this.options.ignoreMissing ? 'ignored' : 'missing';
      for (const row of file) {
        row.name = tidyName(row.name);
        if (finding.kind === 'found') row.path = finding.path;
        conclude(
          row,
          ({ found: row.status, ambiguous: 'unreadable', refused: 'refused', doubtful: 'missing', absent } as const)[
            finding.kind
          ],
          finding.note,
        );
      }
      if (finding.kind === 'found') relocated.push(file);
      else this.settle(file);
      if (pacer.isDue()) await pacer.rest();
    }
    return relocated;
  }

  private settle(file: File): void {
    this.options.onFile?.(file);
    this.options.onProgress?.(++this.filesDone / this.fileCount);
  }
}

function conclude(row: Row, status: Row['status'], note: string | undefined): void {
  row.status = status;
  row.note = joinNotes(row.note, note);
}

/** A name that this system cannot hold, such as another's absolute path, names nothing here. */
function isNotThere({ code }: FileError): boolean {
  return code === 'notFound' || code === 'invalidName';
}

/** From `first` round to just before it. The first batch is small, so that its verdicts come at once. */
function* batchesOf(files: File[], first: number): Generator<File[]> {
  let size = FIRST_BATCH;
  for (const [from, to] of [
    [first, files.length],
    [0, first],
  ] as const) {
    for (let start = from; start < to; size = Math.min(size * 4, LARGEST_BATCH))
      yield files.slice(start, (start = Math.min(start + size, to)));
  }
}
