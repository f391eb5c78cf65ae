import { unique } from '../../common/collections';
import { labelOf } from '../../digests/catalogue';
import { withContent, type KnownContent, type KnownDigests } from '../../digests/compare-pasted';
import { needsNativeEngine, type ByteRange, type Hashed } from '../../engine/engine';
import { describeNoValue, type FileState } from '../../engine/results';
import { checkAllForChanges } from '../../freshness/ledger';
import { compareWithExpected } from '../../present/panel/card';
import { shownDigests } from '../../present/panel/exporting';
import type { Card } from '../../present/panel/result';
import { DEFAULT_POLICY, verify, type ContentReader, type VerdictWord } from '../../verify';
import { inBackground, type ProgressContext } from '../messages';
import { Timer } from '../timer';
import { newResult, PanelItem, type PanelHost, type ItemSubject } from './panel-item';

/**
 * How long to wait after typing. A partly typed hash passes through the lengths of other algorithms, which must not
 * trigger a read.
 */
const TYPING_PAUSE_MS = 250;

/** The source of a card's bytes. */
export interface CardInput {
  readonly title: string;
  readonly subtitle: string;
  readonly source: Card['source'];
  readonly subject?: ItemSubject;
  /**
   * Whether these are unkeyed hashes of a whole file. Only those are added to the history or exported as a checksum
   * file.
   */
  readonly isPlainFile?: boolean;
  /** Whether the input can be recreated from its URI and `range`. If so, its card is kept across a reload. */
  readonly isRestorable?: boolean;
  readonly range?: ByteRange | undefined;
  readonly isSecret?: boolean;
  /** Set if the request determines the algorithms, as it does with a key. */
  readonly fixed?: { readonly label: string; readonly algorithms: readonly string[] };
  hash(
    algorithms: readonly string[],
    work: ProgressContext,
  ): Promise<Hashed & { readonly state?: FileState | readonly FileState[] | undefined }>;
  /** Hashes the unpacked content. Set only for a compressed file. */
  readonly readContent?: ContentReader | undefined;
  lacks(algorithms: readonly string[]): Promise<string[]>;
  /** Returns the input's size and state. There is no `state` if the bytes cannot change. */
  observe?(): Promise<{ size?: number | undefined; state?: FileState }>;
  notes?(): string[];
}

export function newCard(
  { title, subtitle, source, fixed, isSecret, range, readContent }: CardInput,
  algorithms: readonly string[],
): Card {
  return {
    ...newResult(title, subtitle),
    kind: 'card',
    source,
    algorithms: fixed?.algorithms ?? algorithms,
    fixedLabel: fixed?.label,
    isSecret,
    range,
    digests: {},
    reasons: {},
    content: readContent && { digests: {} },
    expected: '',
  };
}

/**
 * A card with the hashes of one input. It computes more hashes when the chosen algorithms or the expected hash need
 * them.
 */
export class CardItem extends PanelItem<Card> {
  private readonly afterTyping = new Timer(() => {
    // Typing must not restart a read that was cancelled, that failed, or whose file has changed.
    const { phase } = this.result;
    if ((phase === 'done' || phase === 'running') && !this.freshness.isOutOfDate) inBackground(this.computeMissing());
  });
  /** The running computation. It resolves to `undefined` if it fails or is cancelled. */
  private computing: Promise<true | undefined> | undefined;

  constructor(
    card: Card,
    readonly input: CardInput,
    host: PanelHost,
    private readonly onHashed: (hashed: Hashed) => void,
  ) {
    super(card, input.subject, host);
  }

  override get shouldPersist(): boolean {
    return super.shouldPersist && this.input.isRestorable === true;
  }

  override get identity(): string | undefined {
    return this.input.isPlainFile ? this.subject?.uri.toString() : undefined;
  }

  private get emptyHashes(): Pick<Card, 'digests' | 'reasons' | 'content'> {
    return { digests: {}, reasons: {}, content: this.input.readContent && { digests: {} } };
  }

  /** Discards all the hashes and reads the input again. */
  async rerun(): Promise<void> {
    this.cancel();
    this.computing = undefined;
    this.update(this.emptyHashes);
    this.setDependencies([]);
    await this.computeMissing();
  }

  setExpected(text: string): void {
    this.update({ expected: text });
    this.afterTyping.debounce(TYPING_PAUSE_MS);
  }

  setAlgorithms(algorithms: readonly string[]): void {
    if (this.input.fixed) return;
    this.update({ algorithms });
    if (this.result.phase !== 'cancelled' && this.missingAlgorithms().length > 0) inBackground(this.ensureHashes());
  }

  /**
   * Computes the hashes that the card's lines and the expected hash still need. If the input has changed, all hashes
   * are recomputed.
   */
  async ensureHashes(): Promise<void> {
    await this.checkForChanges();
    await (this.freshness.isOutOfDate ? this.rerun() : this.computeMissing());
  }

  /** Returns the verdict on the expected hash, using only the hashes computed so far. */
  async verdict(): Promise<VerdictWord> {
    const { digests, reasons, size, expected, content } = this.result;
    const outcome = compareWithExpected(this.result)?.outcome ?? 'invalid';
    if (!this.subject || outcome === 'invalid' || this.freshness.isOutOfDate) return 'incomplete';
    if (outcome === 'needs' && this.result.phase === 'running') return 'incomplete';
    // Omit the algorithms that have a reason, because they have no hash.
    const known: KnownDigests = Object.fromEntries(Object.entries(digests).filter(([id]) => reasons[id] === undefined));
    const read = (): Promise<KnownDigests> => Promise.resolve(known);
    const readContent = content && ((): Promise<KnownContent> => Promise.resolve(content));
    const { dependencies } = this;
    const target = { kind: 'givenHash', hash: expected, size, read, readContent, dependencies } as const;
    return (await verify(this.subject.fileSystem.backend, target, DEFAULT_POLICY)).verdict;
  }

  /** Updates the file's badge to match the card's current verdict. */
  async markFile(): Promise<void> {
    const { result, subject } = this;
    const [state] = this.dependencies;
    if (!result.isVerification || !subject || !state || this.freshness.isOutOfDate) return;
    const verdict = await this.verdict();
    if (result !== this.result) return;
    subject.fileSystem.ledger.marks.remove(state.path, this);
    if (verdict !== 'incomplete') subject.fileSystem.ledger.marks.set(state, verdict === 'ok', [], this);
  }

  override dispose(): void {
    super.dispose();
    this.afterTyping.dispose();
  }

  protected override onChange(): void {
    super.onChange();
    inBackground(this.markFile());
  }

  private async computeMissing(): Promise<void> {
    while (this.missingAlgorithms().length + this.missingContentAlgorithms().length > 0) {
      const computing = (this.computing ??=
        this.missingAlgorithms().length > 0 ? this.compute() : this.computeContent());
      const isDone = await computing;
      if (this.computing === computing) this.computing = undefined;
      if (!isDone) return;
    }
  }

  private missingAlgorithms(): string[] {
    const judgement = compareWithExpected(this.result);
    const toJudge = judgement?.outcome === 'needs' && !judgement.isOfContent ? judgement.algorithms : [];
    return unique([...this.result.algorithms, ...toJudge]).filter((id) => this.result.digests[id] === undefined);
  }

  private missingContentAlgorithms(): readonly string[] {
    const judgement = this.input.readContent && compareWithExpected(this.result);
    return judgement?.outcome === 'needs' && judgement.isOfContent ? judgement.algorithms : [];
  }

  /**
   * Hashes the unpacked content. If the file changes in the meantime, the state of its own hashes is no longer current,
   * so the whole card is out of date.
   */
  private computeContent(): Promise<true | undefined> {
    return this.run(async (work) => {
      const found = await this.input.readContent?.(this.missingContentAlgorithms(), work);
      await this.checkForChanges(work.signal);
      work.signal.throwIfAborted();
      this.update({ content: withContent(this.result.content, found) });
      return true as const;
    });
  }

  private compute(): Promise<true | undefined> {
    return this.run(async (work) => {
      const before = await this.input.observe?.();
      this.update({ size: before?.size ?? this.result.size, workSize: before?.size });
      // Do this after setting the size, because the possible part sizes of an ETag depend on it.
      const algorithms = this.missingAlgorithms();
      const lacking = await this.input.lacks(algorithms);
      const offered = algorithms.filter((id) => !lacking.includes(id));
      const hashed = offered.length > 0 ? await this.input.hash(offered, work) : undefined;
      work.signal.throwIfAborted();

      // Hashes of two versions of a file must never be shown side by side.
      const dependencies = [hashed?.state ?? before?.state ?? []].flat();
      const old = dependencies[0] === this.dependencies[0] ? this.result : this.emptyHashes;
      const reasons = Object.fromEntries(
        algorithms
          .filter((id) => hashed?.digests[id] === undefined)
          .map((id) => [
            id,
            lacking.includes(id) ? needsNativeEngine(labelOf(id)) : describeNoValue(hashed?.noValue?.[id]),
          ]),
      );
      const digests = Object.fromEntries(algorithms.map((id) => [id, hashed?.digests[id] ?? null]));
      await checkAllForChanges(dependencies);
      work.signal.throwIfAborted();
      // Update the hashes and their file states together, before anything is drawn.
      this.result = {
        ...this.result,
        size: hashed?.size ?? this.result.size,
        digests: { ...old.digests, ...digests },
        reasons: { ...old.reasons, ...reasons },
        content: old.content,
        notes: this.input.notes?.() ?? [],
      };
      this.setDependencies(dependencies);
      if (hashed && this.input.isPlainFile) this.onHashed({ size: hashed.size, digests: shownDigests(this.result) });
      return true as const;
    });
  }
}
