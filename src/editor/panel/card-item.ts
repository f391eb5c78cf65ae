import type * as vscode from 'vscode';
import { unique } from '../../common/collections';
import { labelOf } from '../../digests/catalogue';
import { judgeKnown } from '../../digests/comparison';
import type { Judgement } from '../../digests/judge';
import { needsNativeEngine, type Hashed } from '../../engine/engine';
import { describeNoValue, type FileState } from '../../engine/results';
import { compareAll } from '../../freshness/ledger';
import type { Card } from '../../webview/messages';
import { inBackground, type Work } from '../messages';
import { Timer } from '../timer';
import { newItem, PanelItem, type Outlet } from './item';

/** While a digest is being typed it passes through the lengths of others, none of which is worth a read. */
const TYPING_PAUSE_MS = 250;

/** Where a card's bytes come from. */
export interface Input {
  readonly title: string;
  readonly subtitle: string;
  readonly source: Card['source'];
  readonly uri?: vscode.Uri;
  /** Only the plain digests of a whole file go into the history, an export as a checksum file, or storage. */
  readonly isPlainFile?: boolean;
  readonly isSecret?: boolean;
  /** Set if the algorithms are part of the request, as with a key. */
  readonly fixed?: { readonly label: string; readonly algorithms: readonly string[] };
  hash(
    algorithms: readonly string[],
    work: Work,
  ): Promise<Hashed & { readonly state?: FileState | readonly FileState[] }>;
  lacks(algorithms: readonly string[]): Promise<string[]>;
  /** Has no `state` if the bytes cannot change. */
  look?(): Promise<{ size?: number | undefined; state?: FileState }>;
  notes?(): string[];
}

export class CardItem extends PanelItem<Card> {
  private readonly afterTyping = new Timer(() => {
    inBackground(this.complete());
  });
  /** Resolves to nothing if it fails or is cancelled. */
  private computing: Promise<true | undefined> | undefined;

  constructor(
    readonly input: Input,
    algorithms: readonly string[],
    outlet: Outlet,
    private readonly onHashed: (hashed: Hashed) => void,
  ) {
    const { title, subtitle, source, fixed } = input;
    const own = {
      source,
      algorithms: fixed?.algorithms ?? algorithms,
      fixedLabel: fixed?.label,
      digests: {},
      reasons: {},
      expected: '',
    };
    super({ ...newItem(title, subtitle), kind: 'card', ...own, canRerun: true }, outlet);
    this.uri = input.uri;
  }

  override get isKept(): boolean {
    return super.isKept && this.input.isPlainFile === true;
  }

  /** Forgets every digest and reads the input again. */
  async rerun(): Promise<Judgement | undefined> {
    this.cancel();
    this.computing = undefined;
    this.change({ digests: {}, reasons: {}, banner: undefined });
    this.restOn([]);
    return this.complete();
  }

  expect(text: string): void {
    this.change({ expected: text });
    this.afterTyping.debounce(TYPING_PAUSE_MS);
  }

  show(algorithms: readonly string[]): void {
    if (this.input.fixed) return;
    this.change({ algorithms });
    if (this.state.phase !== 'cancelled' && this.lacking().length > 0) inBackground(this.complete());
  }

  /** Computes whatever the rows and the expected hash still need. Returns the judgement, unless it was stopped. */
  async complete(): Promise<Judgement | undefined> {
    await this.compare();
    if (this.state.isStale) return this.rerun();
    while (this.lacking().length > 0) {
      const computing = (this.computing ??= this.compute());
      const isDone = await computing;
      if (this.computing === computing) this.computing = undefined;
      if (!isDone) return undefined;
    }
    return judgeKnown(this.state, this.state.expected);
  }

  override dispose(): void {
    super.dispose();
    this.afterTyping.dispose();
  }

  private lacking(): string[] {
    const judgement = judgeKnown(this.state, this.state.expected);
    const needed = [...this.state.algorithms, ...(judgement?.outcome === 'needs' ? judgement.algorithms : [])];
    return unique(needed).filter((id) => this.state.digests[id] === undefined);
  }

  private compute(): Promise<true | undefined> {
    return this.run(async (work) => {
      const before = await this.input.look?.();
      this.change({ size: before?.size ?? this.state.size, workSize: before?.size });
      // Which part sizes an ETag may have depends on the size.
      const algorithms = this.lacking();
      const lacking = await this.input.lacks(algorithms);
      const offered = algorithms.filter((id) => !lacking.includes(id));
      const hashed = offered.length > 0 ? await this.input.hash(offered, work) : undefined;
      work.signal.throwIfAborted();

      // Digests of two versions of a file must never stand side by side.
      const basis = [hashed?.state ?? before?.state ?? []].flat();
      const old = basis[0] === this.basis[0] ? this.state : { digests: {}, reasons: {} };
      const reasons = Object.fromEntries(
        algorithms
          .filter((id) => hashed?.digests[id] === undefined)
          .map((id) => [
            id,
            lacking.includes(id) ? needsNativeEngine(labelOf(id)) : describeNoValue(hashed?.noValue?.[id]),
          ]),
      );
      const digests = Object.fromEntries(algorithms.map((id) => [id, hashed?.digests[id] ?? null]));
      await compareAll(basis);
      work.signal.throwIfAborted();
      this.restOn(basis);
      this.change({
        size: hashed?.size ?? this.state.size,
        digests: { ...old.digests, ...digests },
        reasons: { ...old.reasons, ...reasons },
        notes: this.input.notes?.() ?? [],
      });
      if (hashed && this.input.isPlainFile) this.onHashed({ size: hashed.size, digests: this.shownDigests() });
      return true as const;
    });
  }

  shownDigests(): Record<string, string> {
    const judgement = judgeKnown(this.state, this.state.expected);
    const shown = [...this.state.algorithms, ...(judgement?.outcome === 'match' ? [judgement.algorithm] : [])];
    return Object.fromEntries(
      shown.flatMap((id) => {
        const digest = this.state.digests[id];
        return digest ? [[id, digest]] : [];
      }),
    );
  }
}
