import { t } from '@vscode/l10n';
import { groupBy, itemAt, memoized, unique } from '../../common/collections';
import { eachLimited, Pacer } from '../../common/pace';
import { formatCount, joinNotes } from '../../common/text';
import { candidatesFor, isProofWhenGuessed, weakGuessNote, withPartSizes } from '../../digests/candidates';
import { labelOf, type Algorithm } from '../../digests/catalogue';
import { ANY_ETAG } from '../../digests/etag';
import { statIfPresent } from '../../engine/disk/disk';
import { needsNativeEngine, type Backend } from '../../engine/engine';
import { hashBytes } from '../../engine/hashing';
import { describeError, isHeldBack, type FileError, type FileResult } from '../../engine/results';
import { otherBase, shownFolder, type Whereabouts } from '../finding/base';
import type { Finder } from '../finding/finder';
import { tidyName } from '../finding/folders';
import { isInline, type ChecksumList, type Entry, type Skip, type Written } from '../reading/list';
import { Choices } from './choices';
import { Explainer, type Explanations } from './explain';
import { isOpenGuess, otherAlgorithms, whyNoProofOfDamage } from './guessing';
import { hashSourceOf, unusedHashes } from './inline';
import type { Row, Surroundings } from './report';

export interface VerifyOptions extends Whereabouts {
  /** Verifies these entries alone. The others still have their say in which file a name leads to. */
  readonly only?: readonly Entry[] | undefined;
  /** Another folder in which the user may have expected the files to be. */
  readonly workingFolder?: string | undefined;
  readonly ignoreMissing?: boolean | undefined;
  /** Remote addresses do not count against `ok`. */
  readonly ignoreRemote?: boolean | undefined;
  /** Work starts here, so that what the user is looking at comes first. */
  readonly startLine?: number | undefined;
  readonly explanations?: Explanations | undefined;
  /** Called with the rows of one file when their status is final. Their notes may still grow. */
  readonly onFile?: ((rows: readonly Row[]) => void) | undefined;
  /** The share of the files that is done, counting large files by their bytes. */
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

/** The rows of one name. */
export type File = Row[];

export function rowFor(finder: Finder, entry: Entry): Row {
  const { name, algorithm, expected } = entry;
  const path = isOfFile(entry) ? finder.pathOf(name) : finder.base.folder;
  return { entry, name, path, status: 'held', algorithm, expected, file: undefined, note: entry.extras?.note };
}

function isOfFile(entry: Entry): boolean {
  return !entry.extras?.pin?.skip && !isInline(entry);
}

export class FileProgress {
  private done = 0;

  constructor(
    private readonly total: number,
    private readonly report: VerifyOptions['onProgress'],
  ) {}

  add(files: number): void {
    this.done += files;
    this.show(0);
  }

  /** `underWay` is in files too, and counts a large one by the share of it that is done. */
  show(underWay: number): void {
    this.report?.((this.done + underWay) / this.total);
  }
}

/** Takes the files of one list from their rows to their verdicts, a batch at a time. */
export class Verification {
  private readonly explainer: Explainer;
  /** For each likeliest algorithm, another that this list has turned out to use. */
  private readonly learned = new Map<Algorithm, Algorithm>();
  private readonly partSizes = new WeakMap<Row, Choices>();
  /** All the code under one directive shares its hashes. */
  private readonly choicesAmong = memoized(
    (written: readonly Written[]) =>
      new Choices(written.map(({ algorithm, expected }) => ({ algorithm, digest: expected }))),
  );
  private readonly skips = new Set<Skip['kind']>();
  private readonly inlineRows: Row[] = [];

  constructor(
    private readonly backend: Backend,
    private readonly finder: Finder,
    private readonly options: VerifyOptions,
    private readonly progress: FileProgress,
  ) {
    this.explainer = new Explainer(backend, options);
  }

  /** True once a digest has matched under another algorithm than it seemed to have. */
  get hasLearned(): boolean {
    return this.learned.size > 0;
  }

  /** `missing` are the names of the files that are not there, or a `sampleOf` them. */
  async surroundings(
    list: Pick<ChecksumList, 'notes' | 'embedding'>,
    missing: readonly string[],
  ): Promise<Surroundings> {
    const { folders, base } = this.finder;
    const { workingFolder, folder } = this.options;
    const other =
      missing.length > 0 && !this.finder.isExact
        ? await otherBase(folders, missing, base, this.options, workingFolder)
        : undefined;
    const offer = other && t('Files that are missing here are in {0}.', shownFolder(folders.disk.path, folder, other));
    const isAllAdmitted = !this.options.only && this.inlineRows.every(({ status }) => status === 'ok');
    const unused = isAllAdmitted ? unusedHashes(list.embedding, this.inlineRows).length : 0;
    const spare =
      unused > 0 ? t('Hashes of the policy that admit nothing in this page: {0}.', formatCount(unused)) : [];
    return {
      base,
      otherBase: other,
      skips: this.skips,
      notes: [...list.notes, base.note ?? [], ...this.finder.notes, offer ?? [], spare].flat(),
    };
  }

  /** `known` has the files that have just been read under their likeliest algorithm. */
  async verifyBatch(all: File[], known?: ReadonlyMap<File, FileResult>): Promise<void> {
    const files = all.filter((file) => file.some(({ entry }) => isOfFile(entry)));
    if (files.length < all.length)
      await this.verifyOthers(all.filter((file) => !file.some(({ entry }) => isOfFile(entry))));
    const unsettled: File[] = [];
    const isContested = (file: File): boolean => this.finder.isContested(itemAt(file, 0).entry);
    const absent = files.filter(isContested);
    const take = (file: File, result: FileResult, orElse?: File[]): void => {
      if (orElse && result.error && isNotThere(result.error)) orElse.push(file);
      else if (this.compare(file, result)) this.settle(file);
      else unsettled.push(file);
    };
    for (const [file, result] of known ?? []) take(file, result, absent);
    await this.hash(
      files.filter((file) => !known?.has(file) && !isContested(file)),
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
      const matchingLines = new Set(
        file.filter(({ status }) => status === 'ok').map(({ entry }) => entry.nameSpan?.line),
      );
      for (const row of file) {
        const doubt = row.status === 'mismatch' ? whyNoProofOfDamage(row, matchingLines) : undefined;
        if (doubt !== undefined) conclude(row, 'refused', doubt);
        else if (row.status === 'mismatch') await this.explainer.explain(row);
      }
      this.settle(file);
    });
  }

  /** The entries that are about no file. */
  private async verifyOthers(others: readonly File[]): Promise<void> {
    const { path, signal } = this.options;
    for (const file of others) {
      for (const row of file) {
        const { skip, text = '' } = row.entry.extras?.pin ?? {};
        if (isInline(row.entry)) this.inlineRows.push(row);
        if (skip) {
          if (!this.isIgnored(skip)) this.skips.add(skip.kind);
          conclude(row, this.isIgnored(skip) ? 'ignored' : 'skipped', skip.reason);
          continue;
        }
        row.path = path ?? row.path;
        const hashed = await hashBytes(
          this.backend.engine,
          new TextEncoder().encode(text),
          this.likeliestAlgorithms([row]),
          { signal },
        );
        if (this.compare([row], { ...hashed, path: row.path })) continue;
        const doubt = row.entry.extras?.ifDiffers;
        const hash = t('Its hash is {0}.', hashSourceOf(row) ?? '');
        conclude(
          row,
          doubt === undefined ? 'mismatch' : 'skipped',
          joinNotes(doubt ?? t('The policy does not admit it.'), hash),
        );
      }
      this.settle(file);
    }
  }

  private isIgnored({ kind }: Skip): boolean {
    const { ignoreMissing = false, ignoreRemote = false } = this.options;
    return kind === 'remote' ? ignoreMissing || ignoreRemote : kind === 'absent' && ignoreMissing;
  }

  private choicesOf(row: Row): Choices | undefined {
    const written = row.entry.extras?.pin?.choices;
    return this.partSizes.get(row) ?? (written && this.choicesAmong(written));
  }

  private readonly likeliestAlgorithms = (file: File): string[] => {
    const ids = file.map(({ algorithm }) => algorithm.id);
    for (const row of file) {
      if (!row.entry.extras) continue;
      ids.push(...(this.choicesOf(row)?.algorithms ?? []));
      // A fix needs the digests of the repeats too.
      for (const { algorithm } of row.entry.extras.pin?.repeats ?? []) ids.push(algorithm.id);
    }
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
    for (const file of files)
      for (const row of file) if (row.entry.algorithm === ANY_ETAG) await this.choosePartSizes(row);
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
              this.progress.show([...underWay.values()].reduce((sum, part) => sum + part));
            }),
        },
      );
    }
  }

  private async choosePartSizes(row: Row): Promise<void> {
    const { size = 0 } = (await statIfPresent(this.backend.disk, row.path)) ?? {};
    const choices = withPartSizes({ algorithm: ANY_ETAG, digest: row.expected }, size);
    row.algorithm = itemAt(choices, 0).algorithm;
    this.partSizes.set(row, new Choices(choices));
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
      const chosen = row.entry.extras && this.choicesOf(row)?.metBy(result.digests);
      if (chosen) [row.algorithm, row.expected] = [chosen.algorithm, chosen.digest];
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
    if (isHeldBack(error)) conclude(row, 'held', error.message);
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
    this.progress.add(1);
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
