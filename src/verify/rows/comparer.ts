// Compares entries with their files, a batch at a time.
import { t } from '@vscode/l10n';
import { isOfLocalFile } from '../../checksums/embedded/presence';
import type { ListLocation } from '../../checksums/finding/path-restrictions';
import { tidyName } from '../../checksums/finding/folders';
import { isInline, type Entry, type Skip, type WrittenDigest } from '../../checksums/reading/entry';
import { groupBy, itemAt, memoized, unique } from '../../common/collections';
import { eachLimited, Pacer } from '../../common/pace';
import { joinNotes } from '../../common/text';
import { candidatesFor, isProofWhenGuessed, weakGuessNote, withPartSizes } from '../../digests/candidates';
import { labelOf, type Algorithm } from '../../digests/catalogue';
import { ANY_ETAG } from '../../digests/etag';
import { unpacking } from '../../engine/contents';
import { relativeName, statIfPresent } from '../../engine/disk/disk';
import { needsNativeEngine, type Backend } from '../../engine/engine';
import { hashBytes } from '../../engine/hashing';
import {
  describeError,
  hasDigest,
  isHeldBack,
  isMissingFile,
  type ReadError,
  type HashResult,
} from '../../engine/results';
import { DigestAlternatives } from './choices';
import { Explainer, type Explanations } from './explain';
import { mayBeOtherAlgorithm, otherAlgorithms, whyInconclusive, otherVersionNote } from './guessing';
import { hashSourceOf } from './inline';
import { fixedLocator, rowFor, withoutSearch, type EntryLocator } from './locator';
import { applyPolicy } from './missing';
import { FileProgress } from './progress';
import type { FileRows, Row, Status } from './row';

export interface EntryCompareOptions extends ListLocation {
  readonly policy: {
    readonly ignoresMissing: boolean;
    readonly ignoresRemote: boolean;
    readonly requiresSignature: boolean;
    readonly workingFolder: string | undefined;
    readonly audit: object | undefined;
  };
  /** The same as `ChecksumList.isDocument`. */
  readonly isDocument?: boolean | undefined;
  /** True if nobody will see the notes, so mismatches are not explained. */
  readonly wantsOnlyVerdict?: boolean | undefined;
  readonly explanations?: Explanations | undefined;
  readonly onFile?: ((rows: FileRows) => void) | undefined;
  /**
   * Receives the fraction of the files that is done. A large file counts by the fraction of its bytes that has been
   * read.
   */
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

const STATUS_OF_FINDING = {
  found: 'held',
  ambiguous: 'unreadable',
  unreadable: 'unreadable',
  refused: 'refused',
  doubtful: 'missing',
} as const;

/**
 * Compares entries with the file at `path`, whatever names they have. With `isUnpacked`, its uncompressed content is
 * used.
 */
export async function compareWithFile(
  backend: Backend,
  path: string,
  entries: readonly Entry[],
  options: EntryCompareOptions & { readonly isUnpacked?: boolean | undefined },
): Promise<Row[]> {
  const locator = fixedLocator(options.folder, path);
  const rows = entries.map((entry) => rowFor(locator, entry));
  const comparer = new Comparer(backend, locator, options, new FileProgress(1, options.onProgress));
  await (options.isUnpacked ? comparer.compareContents([rows]) : comparer.compareBatch([rows]));
  return rows;
}

/** Compares the files of one checksum file, a batch at a time, and stores the results in their rows. */
export class Comparer {
  private readonly explainer: Explainer;
  /** Maps a guessed algorithm to the one that this checksum file has turned out to use. */
  private readonly learned = new Map<Algorithm, Algorithm>();
  private readonly partSizes = new WeakMap<Row, DigestAlternatives>();
  /** Memoized, because all the inline code under one policy directive shares the same hashes. */
  private readonly choicesAmong = memoized(
    (written: readonly WrittenDigest[]) =>
      new DigestAlternatives(written.map(({ algorithm, expected }) => ({ algorithm, digest: expected }))),
  );
  readonly skips = new Set<Skip['kind']>();
  readonly inlineRows: Row[] = [];

  constructor(
    private readonly backend: Backend,
    private readonly finder: EntryLocator,
    private readonly options: EntryCompareOptions,
    private readonly progress: FileProgress,
  ) {
    this.explainer = new Explainer(backend, options);
  }

  /** The status to give a missing file. */
  private get missingStatus(): Status {
    return this.options.policy.ignoresMissing ? 'ignored' : 'missing';
  }

  /** True once a hash has matched with a different algorithm from the one that was guessed. */
  get hasLearned(): boolean {
    return this.learned.size > 0;
  }

  /**
   * Compares a batch of files. `known` has the results of files that were just hashed with their most likely algorithm.
   */
  async compareBatch(all: FileRows[], known?: ReadonlyMap<FileRows, HashResult>): Promise<void> {
    const files = all.filter((file) => file.some(({ entry }) => isOfLocalFile(entry)));
    if (files.length < all.length)
      await this.compareNonFileEntries(all.filter((file) => !file.some(({ entry }) => isOfLocalFile(entry))));
    const differing: FileRows[] = [];
    const isContested = (file: FileRows): boolean => this.finder.hasNameCollision(itemAt(file, 0).entry);
    const absent = files.filter(isContested);
    const take = (file: FileRows, result: HashResult, orElse?: FileRows[]): void => {
      if (orElse && result.error && isMissingFile(result.error)) orElse.push(file);
      else if (this.compare(file, result)) this.finish(file);
      else differing.push(file);
    };
    for (const [file, result] of known ?? []) take(file, result, absent);
    await this.hash(
      files.filter((file) => !known?.has(file) && !isContested(file)),
      this.likeliestAlgorithms,
      (file, result) => {
        take(file, result, absent);
      },
    );
    const { relocated, compressed } = await this.searchForMissingFiles(absent);
    await this.hash(relocated, this.likeliestAlgorithms, take);
    if (compressed.length > 0) await this.compareContents(compressed);

    const guessable = differing.filter((file) => file.some(mayBeOtherAlgorithm));
    await this.hash(
      guessable,
      otherAlgorithms,
      (file, result) => {
        this.guess(file, result);
      },
      true,
    );
    for (const file of differing) {
      const matches = file.filter(({ status }) => status === 'ok');
      const matchingLines = new Set(matches.map(({ entry }) => entry.nameSpan?.line));
      for (const row of file.filter(({ status }) => status === 'mismatch')) {
        const doubt =
          whyInconclusive(row, matchingLines) ?? (this.options.isDocument ? otherVersionNote(row, matches) : undefined);
        if (doubt !== undefined) setResult(row, 'refused', doubt);
      }
    }
    if (!this.options.wantsOnlyVerdict)
      await this.explainer.explain(differing.flat().filter(({ status }) => status === 'mismatch'));
    await new Pacer(this.options.signal).each(differing, (file) => this.finish(file));
  }

  /** Compares the uncompressed content of files, for rows whose paths lead to compressed files. */
  async compareContents(files: FileRows[]): Promise<void> {
    const { engine, disk } = this.backend;
    const onFile = (file: FileRows): void => {
      for (const row of file) {
        const name = disk.path.basename(row.path);
        const what = row.file ? t('Checked the unpacked content of {0}.', name) : t('{0} could not be unpacked.', name);
        row.note = joinNotes(what, row.note);
        row.isUnpacked = true;
      }
      this.options.onFile?.(file);
    };
    const backend = { disk, engine: unpacking(engine) };
    await new Comparer(backend, withoutSearch(this.finder), { ...this.options, onFile }, this.progress).compareBatch(
      files,
    );
  }

  /** Handles the entries that do not refer to a local file: inline code, and entries that are skipped. */
  private async compareNonFileEntries(others: readonly FileRows[]): Promise<void> {
    const { path, signal } = this.options;
    for (const file of others) {
      for (const row of file) {
        const { skip, text = '' } = row.entry.extras?.pin ?? {};
        if (isInline(row.entry)) this.inlineRows.push(row);
        if (skip) {
          if (!this.isIgnored(skip)) this.skips.add(skip.kind);
          setResult(row, this.isIgnored(skip) ? 'ignored' : 'skipped', skip.reason);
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
        setResult(
          row,
          doubt === undefined ? 'mismatch' : 'skipped',
          joinNotes(doubt ?? t('The Content Security Policy blocks this code.'), hash),
        );
      }
      this.finish(file);
    }
  }

  private isIgnored({ kind }: Skip): boolean {
    const { ignoresMissing, ignoresRemote } = this.options.policy;
    return kind === 'remote' ? ignoresMissing || ignoresRemote : kind === 'absent' && ignoresMissing;
  }

  private choicesOf(row: Row): DigestAlternatives | undefined {
    const written = row.entry.extras?.pin?.choices;
    // The first choice is the entry's own hash, so a single choice adds nothing.
    return this.partSizes.get(row) ?? (written && written.length > 1 ? this.choicesAmong(written) : undefined);
  }

  private readonly likeliestAlgorithms = (file: FileRows): string[] => {
    const ids = file.map(({ algorithm }) => algorithm.id);
    for (const row of file) {
      if (!row.entry.extras) continue;
      ids.push(...(this.choicesOf(row)?.algorithms ?? []));
      // Also compute the algorithms of the repeats, because a fix needs their hashes too.
      for (const { algorithm } of row.entry.extras.pin?.repeats ?? []) ids.push(algorithm.id);
    }
    if (this.learned.size > 0)
      for (const { entry } of file) {
        const other = entry.isStated ? undefined : this.learned.get(entry.algorithm);
        if (other) ids.push(other.id);
      }
    return ids.length === 1 ? ids : unique(ids).sort();
  };

  /** Hashes the files, reading each one once for all of its algorithms. */
  private async hash(
    wanted: FileRows[],
    algorithmsOf: (file: FileRows) => string[],
    onFile: (file: FileRows, result: HashResult) => void,
    isGuess = false,
  ): Promise<void> {
    const { signal, onProgress } = this.options;
    const files = await this.withinBounds(wanted, onFile);
    for (const file of files)
      for (const row of file) if (row.entry.algorithm === ANY_ETAG) await this.choosePartSizes(row);
    for (const [key, group] of groupBy(files, (file) => algorithmsOf(file).join())) {
      const unsupported = await this.backend.engine.lacks(key.split(','));
      const algorithms = key.split(',').filter((id) => !unsupported.includes(id));
      if (!isGuess && unsupported.length !== 0)
        for (const row of group.flat()) {
          if (unsupported.includes(row.algorithm.id)) setResult(row, 'refused', needsNativeEngine(row.algorithm.label));
        }
      if (algorithms.length === 0) {
        if (!isGuess) for (const file of group) this.finish(file);
        continue;
      }
      const underWay = new Map<number, number>();
      const show = (): void =>
        this.progress.show(
          underWay,
          [...underWay.values()].reduce((sum, part) => sum + part, 0),
        );
      await this.backend.engine.hashFiles(
        group.map((file) => itemAt(file, 0).path),
        algorithms,
        {
          signal,
          onFile: (index, result) => {
            if (underWay.delete(index)) show();
            onFile(itemAt(group, index), result);
          },
          onProgress:
            onProgress &&
            ((index, bytesDone, size) => {
              underWay.set(index, bytesDone / size);
              show();
            }),
        },
      );
      this.progress.add(0, underWay);
    }
  }

  /** Returns the files that may be opened, and calls `onRefused` with the reason for each of the others. */
  private async withinBounds(
    files: FileRows[],
    onRefused: (file: FileRows, result: HashResult) => void,
  ): Promise<FileRows[]> {
    const refused = new Set<FileRows>();
    const doubtful = files.filter((file) => this.finder.mayRefuse(itemAt(file, 0).path));
    await eachLimited(doubtful, 32, async (file) => {
      const { path } = itemAt(file, 0);
      const error = await this.finder.refusalOf(path);
      if (!error) return;
      refused.add(file);
      onRefused(file, { path, error });
    });
    return refused.size === 0 ? files : files.filter((file) => !refused.has(file));
  }

  private async choosePartSizes(row: Row): Promise<void> {
    const { size = 0 } = (await statIfPresent(this.backend.disk, row.path)) ?? {};
    const choices = withPartSizes({ algorithm: ANY_ETAG, digest: row.expected }, size);
    row.algorithm = itemAt(choices, 0).algorithm;
    this.partSizes.set(row, new DigestAlternatives(choices));
  }

  /** Sets the status of a file's rows from its result. Returns false if there is a mismatch to investigate. */
  private compare(file: FileRows, result: HashResult): boolean {
    let isFinal = true;
    for (const row of file) {
      if (row.status === 'refused') continue;
      if (result.error) {
        this.fail(row, result.error);
        continue;
      }
      row.file = result;
      row.status = 'mismatch';
      const chosen = row.entry.extras && this.choicesOf(row)?.findMatch(result.digests);
      if (chosen) [row.algorithm, row.expected] = [chosen.algorithm, chosen.digest];
      if (hasDigest(result, row.algorithm.id, row.expected)) this.accept(row);
      else if (this.learned.size > 0 && !row.entry.isStated) this.tryCandidates(row);
      isFinal &&= (row.status as Row['status']) === 'ok';
    }
    return isFinal;
  }

  private guess(file: FileRows, result: HashResult): void {
    if (!result.error)
      for (const row of file.filter(mayBeOtherAlgorithm)) {
        if (!row.file) continue;
        row.file = { ...row.file, digests: { ...row.file.digests, ...result.digests } };
        const weak = this.tryCandidates(row);
        if (weak) row.note = joinNotes(row.note, weakGuessNote(weak));
      }
  }

  /**
   * Tries the other algorithms that the hash could be, and accepts the row if one matches. If the only match is with an
   * algorithm that is too weak to count when guessed, this returns that algorithm.
   */
  private tryCandidates(row: Row): Algorithm | undefined {
    const matches = candidatesFor(row.entry.written).filter(
      ({ algorithm, digest }) => row.file?.digests[algorithm.id] === digest,
    );
    const proof = matches.find(({ algorithm }) => isProofWhenGuessed(algorithm));
    if (!proof) return matches[0]?.algorithm;
    this.learned.set(row.entry.algorithm, proof.algorithm);
    row.note = joinNotes(
      row.note,
      t(
        'The checksum file does not say which algorithm it uses. The hash matches as {0}.',
        labelOf(proof.algorithm.id),
      ),
    );
    row.algorithm = proof.algorithm;
    row.expected = proof.digest;
    this.accept(row);
    return undefined;
  }

  private accept(row: Row): void {
    const listed = row.entry.extras?.size?.bytes;
    if (listed === undefined || listed === row.file?.size) row.status = 'ok';
    else {
      const note = t(
        'The hash matches, but the file has {0} bytes, and the listed size is {1}.',
        row.file?.size ?? 0,
        listed,
      );
      row.note = joinNotes(row.note, note);
    }
  }

  private fail(row: Row, error: ReadError): void {
    if (isHeldBack(error)) setResult(row, 'held', error.message);
    else if (error.code === 'refused' || error.code === 'unsupportedArchive') setResult(row, 'refused', error.message);
    else if (isMissingFile(error)) setResult(row, this.missingStatus, undefined);
    else setResult(row, 'unreadable', describeError(error));
  }

  /**
   * Searches for files that were not at their listed paths. Finishes those that are not found, and returns the others
   * with their new paths.
   */
  private async searchForMissingFiles(files: FileRows[]): Promise<{ relocated: FileRows[]; compressed: FileRows[] }> {
    const relocated: FileRows[] = [];
    const compressed: FileRows[] = [];
    const pacer = new Pacer(this.options.signal);
    const shown = (path: string): string => relativeName(this.backend.disk.path, this.finder.base.folder, path);
    for (const file of files) {
      const found = await this.finder.find(itemAt(file, 0).entry);
      const finding = await applyPolicy(found, this.options, shown, (...other) => this.matches(file, ...other));
      for (const row of file) {
        row.name = tidyName(row.name);
        if (finding.kind === 'found') row.path = finding.path;
        if (finding.kind === 'found' && found.kind === 'renamed') row.isRenamed = true;
        if (finding.kind === 'found' && found.kind === 'compressed') row.compressedForms = found.paths;
        if (finding.kind === 'doubtful') row.isDoubtful = true;
        setResult(row, finding.kind === 'absent' ? this.missingStatus : STATUS_OF_FINDING[finding.kind], finding.note);
      }
      if (finding.kind === 'found') (found.kind === 'compressed' ? compressed : relocated).push(file);
      else this.finish(file);
      if (pacer.isDue()) await pacer.pause();
    }
    return { relocated, compressed };
  }

  private async matches(file: FileRows, path: string, isUnpacked: boolean): Promise<boolean> {
    if (await this.finder.refusalOf(path)) return false;
    const { folder, policy, signal } = this.options;
    const rows = await compareWithFile(
      this.backend,
      path,
      file.map(({ entry }) => entry),
      { folder, policy, signal, isUnpacked, wantsOnlyVerdict: true },
    );
    return rows.every(({ status }) => status === 'ok');
  }

  private finish(file: FileRows): void {
    this.options.onFile?.(file);
    this.progress.add(1);
  }
}

function setResult(row: Row, status: Row['status'], note: string | undefined): void {
  row.status = status;
  row.note = joinNotes(row.note, note);
}
